#include "read/json/scanner.h"

#include "read/json/tokens.h"

namespace ndfold::read::json {

const char* Scanner::fail(const char* at, Fault fault) {
  const Index place = at - text_.data();
  const bool isCut =
      place >= std::ssize(text_) || (!isList_ && (*at == '\n' || (*at == '\r' && at[1] == '\n')));
  part_->flaw = {isCut ? Fault::kCut : fault, place};
  return nullptr;
}

// A line feed ends a row, unless the rows are in a list.
const char* Scanner::passBlanks(const char* at) {
  for (;; ++at) {
    at += __builtin_ctz(~sixteen::bitsOf(sixteen::load(at) == ' '));
    if (*at == '\n' && isList_) ++lines_;
    else if (*at != ' ' && *at != '\t' && *at != '\r') return at;
  }
}

const char* Scanner::passColon(const char* at) {
  at = afterBlanks(at);
  return *at == ':' ? at + 1 : fail(at);
}

const char* Scanner::passNested(const char* at, int depth) {
  if (depth > kDeepest) return fail(at, Fault::kTooDeep);
  const char closing = *at == '{' ? '}' : ']';
  at = afterBlanks(at + 1);
  if (*at == closing) return at + 1;
  for (;; at = afterBlanks(at + 1)) {
    if (closing == '}') {
      if (*at != '"' || !passString(at)) return fail(at);
      at = passColon(at);
      if (at == nullptr) return at;
    }
    at = passValue(afterBlanks(at), depth);
    if (at == nullptr) return at;
    at = afterBlanks(at);
    if (*at != ',') return *at == closing ? at + 1 : fail(at);
  }
}

const char* Scanner::passValue(const char* at, int depth) {
  if (*at == '{' || *at == '[') return passNested(at, depth + 1);
  const bool isValue = *at == '"'   ? passString(at)
                       : *at <= '9' ? passNumber(at)
                                    : passWord(at, *at == 't'   ? "true"
                                                   : *at == 'f' ? "false"
                                                                : "null");
  return isValue ? at : fail(at);
}

const char* Scanner::readKey(const char* at, int parent, std::uint32_t& key) {
  const char* const start = at;
  if (*at != '"' || !passString(at)) return fail(at);
  key = keys_.find(parent, {start + 1, static_cast<std::size_t>(at - start - 2)});
  const int field = keys_[key].field;
  if (field < kUnwanted) {
    keys_[key].parent = kUnwanted;
    return fail(start, field == kTooMany ? Fault::kTooManyFields : Fault::kLongName);
  }
  return passColon(at);
}

const char* Scanner::note(int field, const char* start, const char* end) {
  if (field >= std::ssize(part_->fields)) [[unlikely]]
    part_->fields.resize(field + 1);
  Growing<Entry>& entries = part_->fields[field];
  if (entries.size > 0 && entries[entries.size - 1].row == row_) [[unlikely]]
    return fail(start, Fault::kRepeated);
  const char* text = text_.data();
  entries.push({row_, {static_cast<std::uint32_t>(start - text), static_cast<std::uint32_t>(end - text)}});
  return end;
}

const char* Scanner::readObject(const char* at, int parent, std::uint32_t parentKey, int depth) {
  if (depth > kDeepest) return fail(at, Fault::kTooDeep);
  at = afterBlanks(at + 1);
  if (*at == '}') return at + 1;
  const char* name = nullptr;
  std::uint32_t previous = 0;
  for (std::uint32_t key = keys_[parentKey].firstInside;; key = keys_[key].next) {
    if (keys_[key].isAt(at, parent)) [[likely]] {
      name = at;
      at += keys_[key].size;
    } else {
      if (*at == '"') name = at;
      std::uint32_t found = 0;
      at = readKey(at, parent, found);
      if (at == nullptr) break;
      (previous == 0 ? keys_[parentKey].firstInside : keys_[previous].next) = key = found;
    }
    previous = key;
    const int field = keys_[key].field;
    const char* const start = at = afterBlanks(at);
    // Of the values, only strings and numbers start with so low a byte.
    if (*at <= '9') [[likely]] {
      if (!(*at == '"' ? passString(at) : passNumber(at))) at = fail(at);
      else if (field >= 0) at = note(field, start, at);
    } else if (field < 0) {
      at = passValue(at, depth);
    } else if (*at == '{') {
      at = note(field, at, at + 1) == nullptr ? nullptr : readObject(at, field, key, depth + 1);
    } else {
      at = passValue(at, depth);
      if (at != nullptr && note(field, start,
                                *start == 'n'   ? start
                                : *start == '[' ? start + 1
                                                : at) == nullptr)
        at = nullptr;
    }
    if (at == nullptr) break;
    if (*at != ',') {
      at = afterBlanks(at);
      if (*at == '}') return at + 1;
      if (*at != ',') {
        fail(at);
        break;
      }
    }
    at = afterBlanks(at + (at[1] == ' ' ? 2 : 1));
  }
  if (Flaw& flaw = part_->flaw; flaw.key < 0 && name != nullptr) {
    flaw.parent = parent;
    flaw.key = name - text_.data();
  }
  return nullptr;
}

const char* Scanner::readRow(const char* at) {
  if (*at != '{') return fail(at, Fault::kNotObject);
  const char* end = readObject(at, kNoParent, 0, 1);
  if (end != nullptr && !isList_) {
    end = afterBlanks(end);
    if (*end != '\n') return fail(end, Fault::kAfterEnd);
  }
  if (end == nullptr) return end;
  part_->starts.push(at - text_.data());
  ++row_;
  return end;
}

void Scanner::scan(std::string_view text, Part& part) {
  text_ = text;
  part_ = &part;
  isList_ = part.first != Expecting::kLine;
  row_ = 0;
  lines_ = 0;
  part.flaw = {};
  part.starts.size = 0;
  for (Growing<Entry>& entries : part.fields) entries.size = 0;
  Expecting next = part.first;
  for (const char* at = text.data() + part.begin; at != nullptr;) {
    // The next part starts with its line, whatever blanks that has.
    if (isList_ || at < text.data() + part.limit) at = afterBlanks(at);
    part.end = at - text.data();
    part.last = next;
    part.lines = lines_;
    if (part.end >= part.limit) break;
    if (next == Expecting::kLine) {
      if (*at != '\n') at = readRow(at);
      if (at != nullptr) ++at;
      ++lines_;
    } else if (*at == ']' && (next == Expecting::kFirstItem || next == Expecting::kComma)) {
      ++at;
      next = Expecting::kNothing;
    } else if (next == Expecting::kFirstItem || next == Expecting::kItem) {
      at = readRow(at);
      next = Expecting::kComma;
    } else if (next == Expecting::kComma) {
      at = *at == ',' ? at + 1 : fail(at);
      next = Expecting::kItem;
    } else {
      const bool isList = next == Expecting::kList;
      at = isList && *at == '[' ? at + 1 : fail(at, isList ? Fault::kNotList : Fault::kAfterEnd);
      next = Expecting::kFirstItem;
    }
  }
  part.rowCount = row_;
  for (Growing<Entry>& entries : part.fields) {
    if (entries.size > 0 && entries[entries.size - 1].row == row_) --entries.size;
  }
}

}  // namespace ndfold::read::json

#include "read/numbers.h"

#include <algorithm>
#include <cstdlib>

#include "core/decimal.h"

namespace ndfold::read {
namespace {

bool takePrefix(std::string_view& text, std::string_view prefix) {
  const bool found = text.starts_with(prefix);
  if (found) text.remove_prefix(prefix.size());
  return found;
}

bool takeSuffix(std::string_view& text, std::string_view suffix) {
  const bool found = text.ends_with(suffix);
  if (found) text.remove_suffix(suffix.size());
  return found;
}

std::size_t digitsAt(std::string_view text, std::size_t at) {
  std::size_t end = at;
  while (end < text.size() && isDigit(text[end])) ++end;
  return end - at;
}

// Groups of three, or in India's way of two before the last. Returns where the whole part ends.
std::size_t passGroups(std::string_view text, std::size_t lead, char mark, char& groupedBy) {
  if (lead == 0 || lead > 3 || lead == text.size() || text[0] == '0') return lead;
  const char separator = text[lead];
  if (separator != otherMark(mark) && separator != ' ' && separator != '\'') return lead;
  const auto hasGroup = [&](std::size_t at, std::size_t size) {
    return at < text.size() && text[at] == separator && digitsAt(text, at + 1) == size;
  };
  std::size_t end = lead;
  while (separator == ',' && lead < 3 && hasGroup(end, 2)) end += 3;
  if (!hasGroup(end, 3)) return lead;
  groupedBy = separator;
  if (end > lead) return end + 4;
  while (hasGroup(end, 3)) end += 4;
  return end;
}

// Calls visit(digit) from the first that is not zero.
template <class Visit>
void forEachDigit(const Number& number, const Visit& visit) {
  bool hasStarted = false;
  for (const std::string_view part : {number.whole, number.fraction}) {
    for (const char letter : part) {
      hasStarted = hasStarted || (isDigit(letter) && letter != '0');
      if (hasStarted && isDigit(letter)) visit(letter - '0');
    }
  }
}

// By the C library, in a spelling that no locale reads otherwise. Later digits can only break a tie.
double roundedSlowly(const Number& number) {
  constexpr std::size_t kDeciding = 800;
  std::string digits;
  Index power = number.exponent - std::ssize(number.fraction);
  forEachDigit(number, [&](int digit) {
    if (digits.size() < kDeciding) return digits.push_back(static_cast<char>('0' + digit));
    ++power;
    if (digit != 0) digits.back() = '1';
  });
  return std::strtod((digits + 'e' + std::to_string(power)).c_str(), nullptr);
}

// ISO 4217, with the currencies that the euro replaced and a few that markets use.
bool isCurrencyCode(std::string_view code) {
  constexpr std::string_view kCodes =
      "AED AFN ALL AMD ANG AOA ARS ATS AUD AWG AZN BAM BBD BDT BEF BGN BHD BIF BMD BND BOB BRL BSD BTC BTN "
      "BWP BYN BYR "
      "BZD CAD CDF CHF CLF CLP CNH CNY COP CRC CUC CUP CVE CYP CZK DEM DJF DKK DOP DZD EEK EGP ERN ESP ETB "
      "ETH EUR FIM "
      "FJD FKP FRF GBP GBX GEL GHS GIP GMD GNF GRD GTQ GYD HKD HNL HRK HTG HUF IDR IEP ILS INR IQD IRR ISK "
      "ITL JMD JOD "
      "JPY KES KGS KHR KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LSL LTL LUF LVL LYD MAD MDL MGA MKD MMK MNT "
      "MOP MRO MRU "
      "MTL MUR MVR MWK MXN MYR MZN NAD NGN NIO NIS NLG NOK NPR NTD NZD OMR PAB PEN PGK PHP PKR PLN PTE PYG "
      "QAR RMB RON "
      "RSD RUB RUR RWF SAR SBD SCR SDG SEK SGD SHP SIT SKK SLE SLL SOS SRD SSP STD STN SVC SYP SZL THB TJS "
      "TMT TND TOP "
      "TRL TRY TTD TWD TZS UAH UGX USD UYU UZS VED VEF VES VND VUV WST XAF XAG XAU XBT XCD XCG XDR XOF XPF "
      "YER ZAR ZMK "
      "ZMW ZWG ZWL ";
  return code.size() == 3 && std::all_of(code.begin(), code.end(), isCapital) &&
         kCodes.find(code) != std::string_view::npos;
}

// A sign such as $ or US$.
bool takeCurrencySign(std::string_view& text) {
  std::size_t letters = 0;
  while (letters < 3 && letters < text.size() && isCapital(text[letters])) ++letters;
  if (!text.substr(letters).starts_with('$')) return false;
  text.remove_prefix(letters + 1);
  return true;
}

}  // namespace

std::optional<Number> parseNumber(std::string_view text, char mark) {
  Number number;
  number.hasPlus = takePrefix(text, "+");
  number.isNegative = !number.hasPlus && takePrefix(text, "-");
  if (text.empty()) return {};
  if (!isDigit(text[0]) && text[0] != mark) {
    number.isInfinite = isWord(text, "inf") || isWord(text, "infinity") || text == "\xE2\x88\x9E";
    return number.isInfinite ? std::optional(number) : std::nullopt;
  }
  number.whole = text.substr(0, passGroups(text, digitsAt(text, 0), mark, number.groupedBy));
  text.remove_prefix(number.whole.size());
  number.hasMark = takePrefix(text, {&mark, 1});
  if (number.hasMark) number.fraction = text.substr(0, digitsAt(text, 0));
  text.remove_prefix(number.fraction.size());
  if (number.whole.empty() && number.fraction.empty()) return {};
  if (text.empty()) return number;

  const char letter = lowered(text[0]);
  text.remove_prefix(1);
  const bool isSmall = takePrefix(text, "-");
  const bool hasSign = isSmall || takePrefix(text, "+");
  // Fortran writes a D for the E.
  if ((letter != 'e' && (letter != 'd' || !hasSign)) || text.empty() || digitsAt(text, 0) < text.size())
    return {};
  for (const char digit : text)
    number.exponent = lesser<Index>(10 * number.exponent + (digit - '0'), 1000000000);
  if (isSmall) number.exponent = -number.exponent;
  number.hasExponent = true;
  return number;
}

bool isNumber(std::string_view text) { return parseNumber(text, '.') || parseNumber(text, ','); }

double Number::toDouble() const {
  std::uint64_t digits = 0;
  Index power = exponent - std::ssize(fraction);
  bool isCut = false;
  forEachDigit(*this, [&](int digit) {
    const bool hasRoom = digits < 1000000000000000000;
    if (hasRoom) digits = 10 * digits + digit;
    power += hasRoom ? 0 : 1;
    isCut = isCut || (!hasRoom && digit != 0);
  });
  double size = isInfinite ? kHighest<double> : nearestDouble(digits, power, powersOfTen());
  if (__builtin_isnan(size) || (isCut && nearestDouble(digits + 1, power, powersOfTen()) != size))
    size = roundedSlowly(*this);
  return isNegative ? -size : size;
}

bool Number::floor(Wide& value) const {
  constexpr Wide kFar = Wide{1000000000000000} * 1000000000000000;
  Index places = exponent - std::ssize(fraction);
  forEachDigit(*this, [&](int /*digit*/) { ++places; });
  bool isExact = true;
  value = isInfinite ? kFar : 0;
  forEachDigit(*this, [&](int digit) {
    if (places-- > 0) value = lesser(kFar, 10 * value + digit);
    else isExact = isExact && digit == 0;
  });
  for (; places > 0 && value > 0 && value < kFar; --places) value = lesser(kFar, 10 * value);
  if (isNegative) value = -value - (isExact ? 0 : 1);
  return isExact;
}

Fault Number::toInteger(Wide& value) const {
  const bool isExact = floor(value);
  if (value >> 65 != value >> 127) return Fault::kTooLarge;
  if (!isExact) return Fault::kNotWhole;
  // A spreadsheet shows 1234567890123 as 1.23457E+12, and saves what it shows.
  const bool isLong = value >= 100000000000 || value <= -100000000000;
  return isLong && !fraction.empty() && exponent > std::ssize(fraction) ? Fault::kLostDigits : Fault::kNone;
}

Amount undressed(std::string_view text) {
  const std::string_view given = text;
  Amount amount;
  int signs = 0;
  const auto takeSigns = [&] {
    for (bool found = true; found; text = trimmed(text)) {
      const bool isBracketed = text.starts_with('(') && text.ends_with(')');
      if (isBracketed) text = text.substr(1, text.size() - 2);
      const bool isMinus =
          isBracketed || (text.size() > 1 && (takePrefix(text, "-") || takeSuffix(text, "-")));
      found = isMinus || takePrefix(text, "+");
      amount.isNegative = amount.isNegative || isMinus;
      signs += found ? 1 : 0;
    }
  };
  takeSigns();
  // Accountants write a dash for zero.
  const bool isDashAndSign = signs == 1 && amount.isNegative && given.find('(') == std::string_view::npos;
  bool isMoney = takeCurrencySign(text) || takeSuffix(text, "$");
  if (!isMoney && isCurrencyCode(text.substr(0, 3)) && (text.size() == 3 || text[3] == ' ')) {
    text.remove_prefix(3);
    isMoney = true;
  } else if (!isMoney && text.size() > 4 && text[text.size() - 4] == ' ' &&
             isCurrencyCode(text.substr(text.size() - 3))) {
    text.remove_suffix(3);
  }
  // Some write both, as in $5 USD.
  if (isMoney && text.size() > 4 && text[text.size() - 4] == ' ' &&
      isCurrencyCode(text.substr(text.size() - 3)))
    text.remove_suffix(3);
  text = trimmed(text);
  if (isMoney && text.empty() && isDashAndSign) return {"0"};
  amount.isPercent = takeSuffix(text, "%");
  text = trimmed(text);
  takeSigns();
  amount.number = text;
  return signs > 1 ? Amount{given} : amount;
}

bool isQuantity(std::string_view text) {
  for (int part = 0; part < 4 && !text.empty() && !isDigit(text[0]); ++part) {
    std::size_t letters = text.starts_with("kr") || text.starts_with("Rs") || text.starts_with("Fr") ? 2 : 0;
    if (text.size() > 3 && std::all_of(text.begin(), text.begin() + 3, isCapital)) letters = 3;
    std::string_view rest = text.substr(letters);
    if (letters > 0 && (takePrefix(rest, ". ") || takePrefix(rest, " "))) text = rest;
    else if (std::string_view(" (<>=~+-").find(text[0]) != std::string_view::npos) text.remove_prefix(1);
    else takeCurrencySign(text);
  }
  const std::size_t end = text.find_last_of("0123456789") + 1;
  std::string_view unit = text.substr(end);
  takePrefix(unit, " ");
  return end > 0 && unit.size() <= 12 && unit.find(' ') == std::string_view::npos &&
         isNumber(text.substr(0, end));
}

bool mayBeQuantity(std::string_view cell) {
  // Full-width digits start with EF.
  const auto* at =
      std::find_if(cell.begin(), cell.end(), [](char letter) { return isDigit(letter) || letter == '\xEF'; });
  if (cell.size() > 192 || at == cell.end() ||
      (at > cell.begin() && isCapital(static_cast<char>(at[-1] & ~32))))
    return false;
  at = std::find_if_not(at, cell.end(), isDigit);
  return cell.end() - at < 2 || (*at != '-' && *at != '/' && *at != ':') || !isDigit(at[1]);
}

}  // namespace ndfold::read

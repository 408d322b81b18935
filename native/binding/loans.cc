// Lending an ArrayBuffer's memory to another thread, with no copy. The lender gets a ticket, and
// whoever shows it gets a buffer of their own over that memory, which lives until both have let go.

#include <map>
#include <mutex>
#include <set>
#include <utility>

#include "binding/backing_store.h"
#include "binding/call_reader.h"
#include "binding/exports.h"

namespace ndfold::binding {
namespace {

class Loans {
 public:
  // Never destroyed: workers may still be ending while the process exits.
  static Loans& all() {
    static auto* const kLoans = new Loans;
    return *kLoans;
  }

  Index add(napi_env lender, BackingStore store) {
    const std::lock_guard lock(mutex_);
    if (lenders_.insert(lender).second) napi_add_env_cleanup_hook(lender, forgetLender, lender);
    open_.emplace(++lastTicket_, Loan{lender, std::move(store)});
    return lastTicket_;
  }

  // Null if the ticket has been used.
  BackingStore take(Index ticket) {
    const std::lock_guard lock(mutex_);
    auto loan = open_.extract(ticket);
    return loan.empty() ? nullptr : std::move(loan.mapped().store);
  }

 private:
  struct Loan {
    napi_env lender;
    BackingStore store;
  };

  // A worker that is ended never calls its loans back.
  static void forgetLender(void* lender) {
    Loans& loans = all();
    const std::lock_guard lock(loans.mutex_);
    loans.lenders_.erase(static_cast<napi_env>(lender));
    std::erase_if(loans.open_, [=](const auto& entry) { return entry.second.lender == lender; });
  }

  std::mutex mutex_;
  std::map<Index, Loan> open_;
  std::set<napi_env> lenders_;
  Index lastTicket_ = 0;
};

Napi::Value lend(const Napi::CallbackInfo& info) {
  require(info[0].IsArrayBuffer(), "expected an ArrayBuffer");
  BackingStore store = hostSharesBackingStores() ? backingStoreOf(info[0]) : nullptr;
  if (store == nullptr) return {};
  return Napi::Number::New(info.Env(), static_cast<double>(Loans::all().add(info.Env(), std::move(store))));
}

Napi::Value borrow(const Napi::CallbackInfo& info) {
  BackingStore store = Loans::all().take(wholeArgument(info, 0));
  require(store != nullptr, "the loan has ended");
  return {info.Env(), bufferOver(std::move(store))};
}

Napi::Value recall(const Napi::CallbackInfo& info) {
  Loans::all().take(wholeArgument(info, 0));
  return {};
}

}  // namespace

void exportLoans(Napi::Object exports) {
  exportFunction<lend>(exports, "lend");
  exportFunction<borrow>(exports, "borrow");
  exportFunction<recall>(exports, "recall");
}

}  // namespace ndfold::binding

//! How fast requests may come. Each node counts by itself, in a bounded amount of memory.
//!
//! A token or a session has an allowance of its own once it has been seen to work. Until then its
//! requests count against their address, so making up new ones gains nothing.

use std::{
    collections::HashMap,
    hash::{BuildHasher, RandomState},
    net::IpAddr,
    num::NonZeroU32,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use crate::domain::{Clock, Moment};

/// An allowance that goes unused builds up for this long.
const BURST_SECONDS: f64 = 20.0;
/// Twice this many addresses are remembered at most, and as many credentials.
const GENERATION: usize = 25_000;
/// No rate is below one a second, so this wait is always enough.
pub const RETRY_AFTER_SECONDS: u16 = 1;

/// In requests a second.
#[derive(Debug, Clone, Copy)]
pub struct Rates {
    pub token: NonZeroU32,
    pub session: NonZeroU32,
    pub address: NonZeroU32,
}

#[derive(Debug, Clone, Copy, Hash)]
pub(crate) enum Credential<'a> {
    Token(&'a str),
    Session(i128),
}

/// The portal and the APIs keep to it where they find it among a request's extensions.
#[derive(Debug, Clone)]
pub struct Limiter(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    rates: Rates,
    clock: Clock,
    /// Keys are hashed with a secret, so that no credential is kept and none can be made to collide.
    keys: RandomState,
    /// Apart from the addresses, so that strangers cannot crowd them out.
    credentials: Mutex<Accounts>,
    addresses: Mutex<Accounts>,
}

impl Limiter {
    pub fn new(rates: Rates, clock: Clock) -> Self {
        let (credentials, addresses) = Default::default();
        Self(Arc::new(Shared { rates, clock, keys: RandomState::new(), credentials, addresses }))
    }

    /// Counts a request, unless it is one too many.
    pub(crate) fn admits(&self, credential: Option<Credential<'_>>, from: Option<IpAddr>) -> bool {
        let Shared { rates, clock, keys, credentials, addresses } = &*self.0;
        let now = clock.now();
        if let Some(credential) = credential
            && let Some(account) = lock(credentials).find(keys.hash_one(credential))
        {
            let is_token = matches!(credential, Credential::Token(_));
            return account.charge(if is_token { rates.token } else { rates.session }, now);
        }
        lock(addresses).open(keys.hash_one(from.map(subscriber)), now).charge(rates.address, now)
    }

    /// For a credential that has just worked.
    pub(crate) fn recognise(&self, credential: Credential<'_>) {
        lock(&self.0.credentials).open(self.0.keys.hash_one(credential), self.0.clock.now());
    }

    /// For one that has stopped working.
    pub(crate) fn forget(&self, credential: Credential<'_>) {
        lock(&self.0.credentials).close(self.0.keys.hash_one(credential));
    }
}

/// Counts are whole after any panic.
fn lock(accounts: &Mutex<Accounts>) -> MutexGuard<'_, Accounts> {
    accounts.lock().unwrap_or_else(PoisonError::into_inner)
}

/// One IPv6 customer has a whole /64 to send from.
pub(crate) fn subscriber(address: IpAddr) -> IpAddr {
    match address.to_canonical() {
        IpAddr::V6(address) => IpAddr::V6((address.to_bits() >> 64 << 64).into()),
        four => four,
    }
}

#[derive(Debug, Clone, Copy)]
struct Account {
    /// The requests that time has not yet paid off.
    owed: f64,
    as_of: Moment,
}

impl Account {
    fn charge(&mut self, rate: NonZeroU32, now: Moment) -> bool {
        let rate = f64::from(rate.get());
        let paid = rate * now.since(self.as_of).as_secs_f64().max(0.0);
        *self = Self { owed: (self.owed - paid).max(0.0), as_of: now };
        let has_room = self.owed + 1.0 <= rate * BURST_SECONDS;
        self.owed += f64::from(has_room);
        has_room
    }
}

/// When `recent` is full it becomes `older`, and whatever was left there unused is forgotten.
#[derive(Debug, Default)]
struct Accounts {
    recent: HashMap<u64, Account>,
    older: HashMap<u64, Account>,
}

impl Accounts {
    fn find(&mut self, key: u64) -> Option<&mut Account> {
        match self.older.remove(&key) {
            Some(account) => Some(self.keep(key, account)),
            None => self.recent.get_mut(&key),
        }
    }

    fn open(&mut self, key: u64, now: Moment) -> &mut Account {
        let account = self.find(key).copied().unwrap_or(Account { owed: 0.0, as_of: now });
        self.keep(key, account)
    }

    fn keep(&mut self, key: u64, account: Account) -> &mut Account {
        if self.recent.len() >= GENERATION && !self.recent.contains_key(&key) {
            self.older = std::mem::take(&mut self.recent);
        }
        self.recent.entry(key).or_insert(account)
    }

    fn close(&mut self, key: u64) {
        self.recent.remove(&key);
        self.older.remove(&key);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domain::ManualClock;

    fn limiter() -> Limiter {
        let [token, session, address] = [NonZeroU32::MIN; 3];
        let clock = ManualClock::new("2026-03-02T08:00:00Z".parse().unwrap());
        Limiter::new(Rates { token, session, address }, Clock::Manual(clock))
    }

    fn admitted(limiter: &Limiter, credential: Option<Credential<'_>>, from: &str) -> usize {
        (0..100).filter(|_| limiter.admits(credential, from.parse().ok())).count()
    }

    #[test]
    fn an_ipv6_network_is_one_address() {
        let limiter = limiter();
        let addresses =
            ["2001:db8::1", "2001:db8::2", "2001:db8:0:1::1", "10.0.0.1", "::ffff:10.0.0.1"];
        assert_eq!(addresses.map(|from| admitted(&limiter, None, from)), [20, 0, 20, 20, 0]);
    }

    #[test]
    fn a_crowd_of_addresses_fills_no_memory_and_displaces_nobody_who_is_active() {
        let (limiter, session) = (limiter(), Credential::Session(1));
        limiter.recognise(session);
        assert_eq!(admitted(&limiter, None, "10.0.0.1"), 20);
        for number in 0..3 * GENERATION as u32 {
            limiter.admits(None, Some(IpAddr::V4(number.into())));
            if number % 10_000 == 0 {
                assert_eq!(admitted(&limiter, None, "10.0.0.1"), 0);
            }
        }
        let addresses = lock(&limiter.0.addresses);
        assert!(addresses.recent.len() + addresses.older.len() <= 2 * GENERATION);
        drop(addresses);
        assert_eq!(admitted(&limiter, Some(session), "10.0.0.1"), 20);
    }
}

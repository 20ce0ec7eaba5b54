//! Choosing, hashing and checking passwords.

use argon2::{
    Argon2,
    password_hash::{PasswordHasher, PasswordVerifier, phc::PasswordHash},
};
use tokio::sync::{OnceCell, Semaphore};
use zxcvbn::{Score, zxcvbn};

use super::{account::Login, blocklist};
use crate::{
    access::{Error, Hospital, Result},
    domain::{Problems, fold, limit},
    language::phrase,
};

/// What NIST SP 800-63B-4 asks of a password that may be someone's only factor.
pub const SHORTEST: usize = 15;
const CONTEXT: [&str; 7] =
    ["Care Circle", "hospital", "patient", "doctor", "nurse", "portal", "health"];

/// Each hash takes 19 MiB, so this caps what a burst of sign-ins can cost.
static HASHING: Semaphore = Semaphore::const_new(4);

async fn off_thread<T: Send + 'static>(
    job: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    let turn = HASHING.acquire().await.map_err(Error::internal)?;
    // The turn goes with the job, which runs on even if the request is dropped.
    let job = move || {
        let _turn = turn;
        job()
    };
    tokio::task::spawn_blocking(job).await.map_err(Error::internal)?
}

/// Length, and nothing that is on a list or follows a pattern. There is no rule on which
/// characters to use. `own` holds what is too easy to guess for this person: their name, how
/// they sign in, and the hospital's name.
pub fn problems(password: &str, own: &[&str]) -> Problems {
    let length = password.chars().count();
    let advice = if length < SHORTEST {
        phrase!("password-too-short", shortest = SHORTEST)
    } else if length > limit::PASSWORD {
        phrase!("password-too-long", longest = limit::PASSWORD)
    } else if is_guessable(password, own) {
        phrase!("password-too-easy")
    } else {
        return Problems::default();
    };
    Problems::phrased("password", advice)
}

fn is_guessable(password: &str, own: &[&str]) -> bool {
    let bare = |text: &str| fold(text).replace(' ', "");
    let phrases: Vec<String> = own.iter().chain(&CONTEXT).map(|phrase| fold(phrase)).collect();
    let joined: Vec<String> = phrases.iter().map(|phrase| bare(phrase)).collect();
    let words = phrases.iter().flat_map(|phrase| phrase.split(' '));
    let known: Vec<&str> = joined.iter().map(String::as_str).chain(words).collect();
    // Spaces and stops between well-known words add little, so it is also judged without them.
    let without_gaps: String = password.chars().filter(|c| !" .,-_@".contains(*c)).collect();
    joined.iter().any(|own| !own.is_empty() && *own == bare(password))
        || [password, &without_gaps].iter().any(|text| zxcvbn(text, &known).score() < Score::Three)
}

/// The hash of a new password, if it will do.
pub(super) async fn acceptable_hash(
    hospital: &Hospital,
    login: &Login,
    password: &str,
) -> Result<String> {
    let hospital_name = hospital.settings().await?.hospital_name;
    let own =
        [login.name.clone(), login.identifier().unwrap_or_default().to_owned(), hospital_name];
    let chosen = password.to_owned();
    off_thread(move || Ok(problems(&chosen, &own.each_ref().map(String::as_str)).into_result()?))
        .await?;
    if blocklist::holds(&mut *hospital.db().read().await?, password).await? {
        return Err(Problems::phrased("password", phrase!("password-too-easy")).into());
    }
    hash(password).await
}

pub async fn hash(password: &str) -> Result<String> {
    let password = password.to_owned();
    off_thread(move || {
        let hash = Argon2::default().hash_password(password.as_bytes());
        hash.map(|hash| hash.to_string()).map_err(Error::internal)
    })
    .await
}

/// Takes as long where there is no stored hash, so that timing does not tell who has an account.
pub async fn verify(password: &str, stored: Option<String>) -> Result<bool> {
    static DECOY: OnceCell<String> = OnceCell::const_new();
    let decoy = DECOY.get_or_try_init(|| hash("no account")).await?;
    let (known, stored) = (stored.is_some(), stored.unwrap_or_else(|| decoy.clone()));
    let password = password.to_owned();
    off_thread(move || {
        let stored = PasswordHash::new(&stored).map_err(Error::internal)?;
        Ok(Argon2::default().verify_password(password.as_bytes(), &stored).is_ok() && known)
    })
    .await
}

/// Key material that only someone who knows the password can make again.
pub async fn derive(password: &str, salt: &str) -> Result<[u8; 32]> {
    let (password, salt) = (password.to_owned(), salt.to_owned());
    off_thread(move || {
        // Fixed here, because a change in the crate's defaults would change everybody's key.
        let cost = argon2::Params::new(19 * 1024, 2, 1, Some(32)).map_err(Error::internal)?;
        let mut key = [0; 32];
        Argon2::new(argon2::Algorithm::Argon2id, argon2::Version::V0x13, cost)
            .hash_password_into(password.as_bytes(), salt.as_bytes(), &mut key)
            .map_err(Error::internal)?;
        Ok(key)
    })
    .await
}

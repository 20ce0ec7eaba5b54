//! Choosing, hashing and checking passwords.

use argon2::{
    Argon2,
    password_hash::{PasswordHasher, PasswordVerifier, phc::PasswordHash},
};
use tokio::sync::{OnceCell, Semaphore};

use crate::{
    access::{Error, Result},
    domain::{Problems, fold, limit},
};

pub const SHORTEST: usize = 12;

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

/// `own` holds what is too easy to guess for this person: their name and how they sign in.
pub fn problems(password: &str, own: &[&str]) -> Problems {
    let mut problems = Problems::default();
    let length = password.chars().count();
    let distinct = password.chars().collect::<std::collections::BTreeSet<_>>().len();
    let bare = |text: &str| fold(text).replace(' ', "");
    if length < SHORTEST {
        problems.add(
            "password",
            format!("Use at least {SHORTEST} characters. Three unrelated words work well"),
        );
    } else if length > limit::PASSWORD {
        problems.add("password", format!("Use no more than {} characters", limit::PASSWORD));
    } else if distinct < 5
        || own.iter().any(|own| !bare(own).is_empty() && bare(own) == bare(password))
    {
        problems.add("password", "Choose a password that is harder to guess");
    }
    problems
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

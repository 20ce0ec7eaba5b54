//! Random secrets for links and letters, and the hashes under which they are stored.

use data_encoding::{BASE64URL_NOPAD, HEXLOWER};
use ring::aead::{Aad, CHACHA20_POLY1305, LessSafeKey, NONCE_LEN, Nonce, UnboundKey};
use sha2::{Digest, Sha256};

use crate::access::{Error, Result};

/// Crockford's base 32, which leaves out the letters that look like digits.
const READABLE: &[u8; 32] = b"0123456789ABCDEFGHJKMNPQRSTVWXYZ";

pub(super) fn random<const N: usize>() -> Result<[u8; N]> {
    let mut bytes = [0; N];
    getrandom::fill(&mut bytes).map_err(Error::internal)?;
    Ok(bytes)
}

/// 192 bits, safe in a URL.
pub fn token() -> Result<String> {
    Ok(BASE64URL_NOPAD.encode(&random::<24>()?))
}

/// `GROUPS` groups of four characters, of 20 bits each, for a person to read and type.
pub fn readable<const GROUPS: usize>() -> Result<String> {
    let group =
        || Ok(random::<4>()?.iter().map(|b| char::from(READABLE[usize::from(b % 32)])).collect());
    Ok((0..GROUPS).map(|_| group()).collect::<Result<Vec<String>>>()?.join("-"))
}

/// A code from [`readable`] as it was meant, however it was spaced, cased or misread.
pub fn as_meant(typed: &str) -> String {
    let meant = |c: char| match c.to_ascii_uppercase() {
        'O' => '0',
        'I' | 'L' => '1',
        other => other,
    };
    typed.chars().filter(char::is_ascii_alphanumeric).map(meant).collect()
}

pub fn hash(secret: impl AsRef<[u8]>) -> String {
    HEXLOWER.encode(&Sha256::digest(secret))
}

/// Encrypts `content` for whoever knows `secret`, which must be too long to guess. Knowing its
/// [`hash`] is not enough.
pub(crate) fn seal(secret: &str, mut content: Vec<u8>) -> Result<String> {
    let (key, nonce) = (sealing_key(secret).map_err(Error::internal)?, random::<NONCE_LEN>()?);
    key.seal_in_place_append_tag(Nonce::assume_unique_for_key(nonce), Aad::empty(), &mut content)
        .map_err(Error::internal)?;
    Ok(BASE64URL_NOPAD.encode(&[&nonce, &content[..]].concat()))
}

pub(crate) fn unseal(secret: &str, sealed: &str) -> Option<Vec<u8>> {
    let mut bytes = BASE64URL_NOPAD.decode(sealed.as_bytes()).ok()?;
    let (nonce, content) = bytes.split_first_chunk_mut()?;
    let (key, nonce) = (sealing_key(secret).ok()?, Nonce::assume_unique_for_key(*nonce));
    Some(key.open_in_place(nonce, Aad::empty(), content).ok()?.to_vec())
}

fn sealing_key(secret: &str) -> Result<LessSafeKey, ring::error::Unspecified> {
    let key = Sha256::new_with_prefix("sealing key\n").chain_update(secret).finalize();
    UnboundKey::new(&CHACHA20_POLY1305, &key).map(LessSafeKey::new)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_code_survives_being_typed_carelessly() {
        assert_eq!(as_meant(" 1o0l-abcd  Ef2I "), as_meant("1001-ABCD-EF21"));
    }
}

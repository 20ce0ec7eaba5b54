//! Signed notes and their Ed25519 keys, as in <https://c2sp.org/signed-note>. The `signed_note`
//! crate would bring a second, older copy of Ed25519 into the binary.

use std::{fmt, str::FromStr};

use data_encoding::{BASE64, HEXLOWER};
use ed25519_dalek::{Signature, Signer, SigningKey, VerifyingKey};
use sha2::{Digest, Sha256};

const ED25519: u8 = 0x01;
const PRIVATE: &str = "PRIVATE+KEY+";

#[derive(Debug, thiserror::Error)]
#[error("not {0}")]
pub struct Malformed(&'static str);

/// Text with signatures. The text can be had only by way of a key that signed it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Note {
    text: String,
    /// Each key's name, with its identifier and signature.
    signatures: Vec<(String, Vec<u8>)>,
}

impl Note {
    pub fn open(&self, key: &PublicKey) -> Option<&str> {
        let id = key.id();
        let named = self.signatures.iter().filter(|(name, _)| *name == key.name);
        let signature = named.filter_map(|(_, bytes)| bytes.strip_prefix(&id)).next()?;
        let signature = Signature::from_slice(signature).ok()?;
        key.key.verify_strict(self.text.as_bytes(), &signature).ok().map(|()| self.text.as_str())
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.text)?;
        let mut signatures = self.signatures.iter();
        signatures.try_for_each(|(name, bytes)| writeln!(f, "— {name} {}", BASE64.encode(bytes)))
    }
}

impl FromStr for Note {
    type Err = Malformed;

    /// Forgives the line ends that mail and editors leave on a note that was kept.
    fn from_str(note: &str) -> Result<Self, Malformed> {
        let signature = |line: &str| {
            let (name, bytes) = line.strip_prefix("— ")?.split_once(' ')?;
            Some((name.to_owned(), BASE64.decode(bytes.as_bytes()).ok()?))
        };
        let note = note.replace("\r\n", "\n");
        let parsed = note.trim().rsplit_once("\n\n").and_then(|(text, signatures)| {
            let signatures = signatures.lines().map(signature).collect::<Option<_>>()?;
            Some(Self { text: format!("{text}\n"), signatures })
        });
        parsed.ok_or(Malformed("a signed note"))
    }
}

/// Written `name+identifier+key`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct PublicKey {
    name: String,
    key: VerifyingKey,
}

impl PublicKey {
    pub fn name(&self) -> &str {
        &self.name
    }

    /// 128 bits of the key's hash, in groups that a person can compare.
    pub fn fingerprint(&self) -> String {
        let hash = Sha256::digest(self.key);
        hash.chunks(2).take(8).map(|group| HEXLOWER.encode(group)).collect::<Vec<_>>().join(" ")
    }

    fn id(&self) -> [u8; 4] {
        let named = Sha256::new().chain_update(&self.name).chain_update([b'\n', ED25519]);
        let hash = named.chain_update(self.key).finalize();
        std::array::from_fn(|index| hash[index])
    }

    /// The text form that both halves of a key share.
    fn write(&self, half: &[u8; 32]) -> String {
        let typed = [&[ED25519], half.as_slice()].concat();
        format!("{}+{}+{}", self.name, HEXLOWER.encode(&self.id()), BASE64.encode(&typed))
    }
}

/// A key's name and bytes. The identifier is checked by writing the key out again.
fn read_key(text: &str) -> Option<(String, [u8; 32])> {
    let (name, rest) = text.split_once('+')?;
    let typed = BASE64.decode(rest.split_once('+')?.1.as_bytes()).ok()?;
    let plain = !name.is_empty() && !name.contains(|c: char| c.is_whitespace() || c.is_control());
    Some((plain.then(|| name.to_owned())?, typed.strip_prefix(&[ED25519])?.try_into().ok()?))
}

impl fmt::Display for PublicKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.write(self.key.as_bytes()))
    }
}

impl FromStr for PublicKey {
    type Err = Malformed;

    fn from_str(text: &str) -> Result<Self, Malformed> {
        let text = text.trim();
        read_key(text)
            .and_then(|(name, key)| Some(Self { name, key: VerifyingKey::from_bytes(&key).ok()? }))
            .filter(|key| key.to_string() == text)
            .ok_or(Malformed("a public key as `carecircle audit key` prints it"))
    }
}

pub struct PrivateKey {
    pub public: PublicKey,
    key: SigningKey,
}

impl PrivateKey {
    pub fn new(name: String, seed: &[u8; 32]) -> Self {
        let key = SigningKey::from_bytes(seed);
        Self { public: PublicKey { name, key: key.verifying_key() }, key }
    }

    /// `text` must end in a line break.
    pub fn sign(&self, text: String) -> Note {
        let signature = self.key.sign(text.as_bytes()).to_bytes();
        let bytes = [self.public.id().as_slice(), &signature].concat();
        Note { text, signatures: vec![(self.public.name.clone(), bytes)] }
    }

    /// Not `Display`, so that it cannot slip into a message.
    pub fn reveal(&self) -> String {
        format!("{PRIVATE}{}", self.public.write(self.key.as_bytes()))
    }
}

impl FromStr for PrivateKey {
    type Err = Malformed;

    fn from_str(text: &str) -> Result<Self, Malformed> {
        let text = text.trim();
        let key = text.strip_prefix(PRIVATE).and_then(read_key);
        key.map(|(name, seed)| Self::new(name, &seed))
            .filter(|key| key.reveal() == text)
            .ok_or(Malformed("an audit log's private key"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    // The example in the documentation of Go's `sumdb/note`, the reference implementation.
    const PUBLIC: &str = "PeterNeumann+c74f20a3+ARpc2QcUPDhMQegwxbzhKqiBfsVkmqq/LDE4izWy10TW";
    const TEXT: &str = "If you think cryptography is the answer to your problem,\n\
        then you don't know what your problem is.\n";
    const SIGNATURE: &str = "— PeterNeumann x08go/ZJkuBS9UG/SffcvIAQxVBtiFupLLr8pAcElZInNIuGUgYN1FF\
        YC2pZSNXgKvqfqdngotpRZb6KE6RyyBwJnAM=\n";

    fn opens(note: &str, key: &PublicKey) -> bool {
        note.parse::<Note>().unwrap().open(key).is_some()
    }

    #[test]
    fn notes_are_read_and_written_as_the_reference_implementation_does() {
        let (key, written): (PublicKey, _) =
            (PUBLIC.parse().unwrap(), format!("{TEXT}\n{SIGNATURE}"));
        let note: Note = written.parse().unwrap();
        assert_eq!(note.open(&key), Some(TEXT));
        assert_eq!(note.to_string(), written);
        assert!(opens(&written.replace('\n', "\r\n"), &key));
        assert!(!opens(&written.replace("don't", "do"), &key));
        assert!(PUBLIC.replace("c74f", "c74e").parse::<PublicKey>().is_err());
    }

    #[test]
    fn other_signatures_are_ignored_but_do_not_stand_in() {
        let ours = PrivateKey::new("ours".to_owned(), &[7; 32]);
        let ours: PrivateKey = ours.reveal().parse().unwrap();
        let cosigned = format!("{}{SIGNATURE}", ours.sign(TEXT.to_owned()));
        assert!(opens(&cosigned, &ours.public) && opens(&cosigned, &PUBLIC.parse().unwrap()));
        assert!(!opens(&cosigned, &PrivateKey::new("ours".to_owned(), &[8; 32]).public));
    }
}

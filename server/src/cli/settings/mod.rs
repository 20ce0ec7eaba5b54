//! Where options come from: flags, then the environment, then the file that `--config` names.
//!
//! Any flag that has an environment variable is a setting, and can be given in the file under the
//! flag's name. One marked `hide_env_values` is a secret: it is never printed, and can be read from
//! a file of its own. What is found there is added to the arguments, so clap alone reads values.

mod file;
mod setting;

use std::{
    env,
    ffi::OsString,
    path::{Path, PathBuf},
};

use anyhow::{Context as _, bail};
use clap::{
    ArgMatches, Command,
    error::{ContextKind, ContextValue},
    parser::ValueSource,
};

use self::{
    file::{Entry, Value},
    setting::Setting,
};

/// The identifier of the flag that names the file.
const CONFIG: &str = "config";

/// A mistake in the arguments is a [`clap::Error`], and so is a call for help.
pub fn read(mut command: Command, mut arguments: Vec<OsString>) -> anyhow::Result<ArgMatches> {
    // Lenient, because what is still missing may be in the file.
    let given = command.clone().ignore_errors(true).try_get_matches_from(&arguments)?;
    command.build();
    let (chosen, given) = innermost(&command, &given);
    let entries = match given.try_get_one::<PathBuf>(CONFIG) {
        Ok(Some(path)) => file::read(path, &Setting::all(&command))?,
        _ => Vec::new(),
    };

    let mut more = Vec::new();
    for setting in Setting::of(chosen) {
        if given.value_source(setting.id()) != Some(ValueSource::CommandLine) {
            let values = elsewhere(setting, &entries)?;
            more.extend(values.iter().filter_map(|value| setting.argument(value)));
        }
    }
    let end = arguments.iter().position(|argument| argument == "--").unwrap_or(arguments.len());
    arguments.splice(end..end, more);
    let matches = command.clone().try_get_matches_from(arguments);
    Ok(matches.map_err(|error| discreet(error, chosen))?)
}

/// The values that clap would not find by itself, for a flag that was not given.
fn elsewhere(setting: Setting, entries: &[Entry]) -> anyhow::Result<Vec<String>> {
    let variable = setting.variable();
    let secret_file = setting.file_variable().and_then(|name| Some((env::var_os(&name)?, name)));
    let in_file = entries.iter().find(|entry| entry.name == setting.name());
    Ok(match (env::var_os(&variable), secret_file, in_file) {
        (Some(_), Some((_, name)), _) => bail!("{variable} and {name} are both set; keep one"),
        (Some(value), None, _) => {
            // clap's own message would name the flag.
            setting.check(&value.to_string_lossy()).context(variable)?;
            Vec::new()
        }
        (None, Some((path, name)), _) => vec![setting.read_secret(Path::new(&path)).context(name)?],
        (None, None, Some(Entry { value: Value::SecretIn(path), place, .. })) => {
            vec![setting.read_secret(path).context(place.clone())?]
        }
        (None, None, Some(Entry { value: Value::Given(values), .. })) => values.clone(),
        (None, None, None) => Vec::new(),
    })
}

/// Variables that look like ours and that nothing reads. They are no error, because orchestrators
/// set some of their own, named after the service.
pub fn unknown_variables(command: &Command) -> Vec<String> {
    let settings = Setting::all(command);
    let known = settings.iter().flat_map(|one| [Some(one.variable()), one.file_variable()]);
    let known: Vec<String> = known.flatten().chain(["CARECIRCLE_CONFIG".to_owned()]).collect();
    let names = env::vars_os().map(|(name, _)| name.to_string_lossy().into_owned());
    names.filter(|name| name.starts_with("CARECIRCLE_") && !known.contains(name)).collect()
}

fn innermost<'a>(command: &'a Command, given: &'a ArgMatches) -> (&'a Command, &'a ArgMatches) {
    let inner = given
        .subcommand()
        .and_then(|(name, given)| Some(innermost(command.find_subcommand(name)?, given)));
    inner.unwrap_or((command, given))
}

/// clap quotes a value that it refuses.
fn discreet(mut error: clap::Error, command: &Command) -> clap::Error {
    let about = error.get(ContextKind::InvalidArg).map(ToString::to_string);
    let mut secrets = command.get_arguments().filter(|flag| flag.is_hide_env_values_set());
    if secrets.any(|flag| Some(flag.to_string()) == about) {
        error.insert(ContextKind::InvalidValue, ContextValue::String("(secret)".to_owned()));
    }
    error
}

#[cfg(test)]
mod tests {
    use clap::{CommandFactory, FromArgMatches, Parser};

    use super::*;

    /// One flag of each shape, whether or not the product has one.
    #[derive(Debug, Default, PartialEq, Parser)]
    struct Flags {
        #[arg(long)]
        config: Option<PathBuf>,
        #[arg(long, env = "UNSET_RATE")]
        rate: Option<u32>,
        #[arg(long, env = "UNSET_STRICT")]
        strict: bool,
        #[arg(long, env = "UNSET_PORT", value_delimiter = ',')]
        port: Vec<u16>,
        #[arg(long, env = "UNSET_LIST")]
        list: Option<PathBuf>,
        #[arg(long, env = "UNSET_ISSUER", requires = "pin")]
        issuer: Option<String>,
        #[arg(long, env = "UNSET_PIN", hide_env_values = true)]
        pin: Option<u16>,
        rest: Vec<String>,
    }

    fn flags(toml: &str, arguments: &[&str]) -> Result<Flags, String> {
        let folder = tempfile::tempdir().unwrap();
        let (file, prefix) =
            (folder.path().join("a.toml"), format!("{}/", folder.path().display()));
        std::fs::write(&file, toml).unwrap();
        std::fs::write(folder.path().join("pin"), "1234\r\n").unwrap();
        let all = ["program", "--config", file.to_str().unwrap()].into_iter();
        let all = all.chain(arguments.iter().copied()).map(OsString::from).collect();
        let matches = read(Flags::command(), all);
        let matches = matches.map_err(|error| format!("{error:#}").replace(&prefix, ""))?;
        let flags = Flags::from_arg_matches(&matches).unwrap();
        let list = flags.list.as_ref().map(|list| list.strip_prefix(&prefix).unwrap().to_owned());
        Ok(Flags { config: None, list, ..flags })
    }

    #[test]
    fn every_shape_of_flag_can_be_in_the_file() {
        let toml =
            "rate = 1_000\nstrict = true\nport = [1, '2,3']\nlist = 'words'\npin-file = 'pin'";
        let expected = Flags {
            config: None,
            rate: Some(1000),
            strict: true,
            port: vec![1, 2, 3],
            list: Some("words".into()),
            issuer: Some("x".to_owned()),
            pin: Some(1234),
            rest: vec!["--rate".to_owned()],
        };
        assert_eq!(flags(toml, &["--issuer", "x", "--", "--rate"]), Ok(expected));
        assert_eq!(flags("strict = false\nport = []", &[]), Ok(Flags::default()));
    }

    #[test]
    fn a_flag_replaces_what_the_file_says() {
        let flags = flags("rate = 1\nport = [1, 2]", &["--rate", "2", "--port", "3"]).unwrap();
        assert_eq!((flags.rate, flags.port), (Some(2), vec![3]));
    }

    #[test]
    fn a_mistake_is_named_with_its_line() {
        for (toml, message) in [
            ("\nrate = 'x'", "a.toml: line 2: rate: invalid digit found in string"),
            ("rate = [1]", "a.toml: line 1: rate: give one value, not a list"),
            ("strict = 'yes'", "a.toml: line 1: strict: give true or false"),
            ("rat = 1", "a.toml: line 1: rat: there is no such setting; did you mean rate?"),
            ("config = 'b'", "a.toml: line 1: config: there is no such setting"),
            ("rate-file = 'pin'", "a.toml: line 1: rate-file: only a secret can be in a file"),
            ("[serve]\nrate = 1", "a.toml: line 1: serve: the file has no sections; remove this"),
            ("pin = 1\npin-file = 'pin'", "a.toml: line 2: pin-file: pin is given twice"),
            ("rate = 1\nrate = 2", "a.toml: line 2: duplicate key"),
        ] {
            assert_eq!(flags(toml, &[]), Err(message.to_owned()));
        }
    }

    #[test]
    fn a_secret_is_in_no_message() {
        for (toml, arguments) in
            [("pin = 'hunter2'", &[][..]), ("pin = 'hunter2", &[]), ("", &["--pin", "hunter2"])]
        {
            let message = flags(toml, arguments).unwrap_err();
            assert!(!message.contains("hunter2"), "{message}");
        }
    }
}

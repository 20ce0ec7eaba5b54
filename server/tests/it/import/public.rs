//! Files that other people's systems wrote.

use super::*;
use crate::support::public_data;

fn json_files(folder: &str) -> Option<Vec<PathBuf>> {
    let files = public_data(folder)?.read_dir().unwrap().map(|file| file.unwrap().path());
    let mut files: Vec<_> =
        files.filter(|file| file.extension() == Some("json".as_ref())).collect();
    files.sort();
    Some(files)
}

#[tokio::test]
async fn synthea_imports_together_or_one_by_one() {
    let Some(files) = json_files("synthea-careteams") else { return };
    let expected = [3, 18, 746, 11];
    let world = World::new().await;
    let report = world.import(&files);
    assert_eq!(counts(&report), expected);
    assert_eq!(report["skipped"], json!({"Claim": 125, "ExplanationOfBenefit": 82}));
    assert_eq!(report["notes"].as_array().unwrap().len(), 1);
    assert_noted(&report, "without their email address, which someone else has");
    let before = world.log_length().await;
    world.import(&files);
    assert_eq!(world.log_length().await, before);

    let world = World::new().await;
    let each = files.iter().map(|file| counts(&world.import(&[file])));
    assert_eq!(each.fold([0; 4], |sum, new| std::array::from_fn(|at| sum[at] + new[at])), expected);
}

#[tokio::test]
async fn the_examples_of_the_specification_import() {
    let Some(mut files) = json_files("hl7-r4/examples") else { return };
    // Most of the consents are refused, and each has a test of its own.
    files.retain(|file| !file.file_name().unwrap().to_string_lossy().starts_with("Consent"));
    let world = World::new().await;
    let report = world.import(&files);
    // Of 22 patient files, two describe Eve Everywoman.
    assert_eq!(counts(&report)[..2], [21, 14]);
    assert_eq!(counts(&world.import(&files)), [0; 4]);
}

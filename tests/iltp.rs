//! Gold on the propositional problems of the ILTP library.

mod common;

use std::collections::BTreeMap;
use std::path::Path;

#[test]
#[ignore = "needs ../shared, which holds the library and its verdicts"]
fn gold_solves_all_of_iltp() {
    let shared = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared");
    let table = std::fs::read_to_string(shared.join("iltp-verdicts.tsv")).unwrap();
    // The open ones are pigeonhole formulas, which are theorems by construction.
    let table = table.replace("\topen", "\tprovable");
    let rows = table
        .lines()
        .skip(1)
        .map(|row| row.split_once('\t').unwrap());
    let expected: BTreeMap<&str, &str> = rows.collect();
    assert_eq!(expected.len(), 274);

    let library = shared.join("iltp");
    let plain = [
        "prove",
        "--timeout",
        "5s",
        "--input",
        library.to_str().unwrap(),
    ];
    for extra in [&[][..], &["--evidence", "text"]] {
        let ran = common::proverfuzz(&[&plain, extra].concat()).exits(0);
        assert_eq!(ran.stderr, "", "no header may clash");
        let verdicts = ran.stdout.lines().filter(|line| !line.starts_with(' '));
        let found = verdicts.map(|line| {
            let (verdict, file) = line.split_once('\t').unwrap();
            (
                Path::new(file).file_stem().unwrap().to_str().unwrap(),
                verdict,
            )
        });
        assert_eq!(found.collect::<BTreeMap<_, _>>(), expected);
    }
}

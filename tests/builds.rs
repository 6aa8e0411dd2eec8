//! What a build relies on: the same bytes every time, and no stale parser.

use ll1_codegen::Builder;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// Between them they use every pass, and so every hash table.
const GRAMMARS: [&str; 3] =
    ["examples/lua/lua.ll1", "tests/pedantic/text.ll1", "tests/specifications/java-members.ll1"];

/// Tells the test that it is the second process, and where to write.
const OTHER_PROCESS: &str = "LL1_TEST_OUT_DIR";

fn empty_folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("builds").join(name);
    if folder.exists() {
        fs::remove_dir_all(&folder).unwrap();
    }
    folder
}

fn build(grammars: &[&str], folder: &Path) {
    let builder = Builder::new().out_dir(folder);
    grammars.iter().fold(builder, Builder::file).run().unwrap();
}

fn output(grammar: &str, folder: &Path) -> PathBuf {
    folder.join(Path::new(grammar).with_extension("rs").file_name().unwrap())
}

#[test]
fn two_processes_write_the_same_bytes() {
    if let Some(folder) = env::var_os(OTHER_PROCESS) {
        return build(&GRAMMARS, folder.as_ref());
    }
    let folders = ["here", "there"].map(empty_folder);
    build(&GRAMMARS, &folders[0]);
    let other = Command::new(env::current_exe().unwrap())
        .args(["--exact", "two_processes_write_the_same_bytes"])
        .env(OTHER_PROCESS, &folders[1])
        .output();
    assert!(other.unwrap().status.success());
    for grammar in GRAMMARS {
        let [here, there] = folders.each_ref().map(|it| fs::read(output(grammar, it)).unwrap());
        assert!(here == there, "{grammar} came out differently");
    }
}

#[test]
fn the_parser_of_another_version_is_replaced_and_a_current_one_left_alone() {
    let (grammar, folder) = ("examples/build-script/src/calc.ll1", empty_folder("versions"));
    let parser = output(grammar, &folder);
    build(&[grammar], &folder);
    let current = fs::read_to_string(&parser).unwrap();

    // It is newer than its grammar, so only its contents show that it is stale.
    fs::write(&parser, current.replace("fn parse_", "fn read_")).unwrap();
    build(&[grammar], &folder);
    assert!(fs::read_to_string(&parser).unwrap() == current);

    let long_ago = std::time::UNIX_EPOCH;
    fs::File::options().write(true).open(&parser).unwrap().set_modified(long_ago).unwrap();
    build(&[grammar], &folder);
    assert_eq!(fs::metadata(&parser).unwrap().modified().unwrap(), long_ago);
}

#[test]
fn the_code_of_a_loop_with_many_ways_in_grows_linearly() {
    let size = |count: usize| {
        let rule = |i| {
            format!(r#"pub rule r{i} = "x" r{} | "y" r{} | "z";"#, (i + 1) % count, i * 7 % count)
        };
        ll1_codegen::generate(&(0..count).map(rule).collect::<String>()).unwrap().len()
    };
    assert!(size(200) < 10 * size(20));
}

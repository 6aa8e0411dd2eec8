//! Runs a program under Valgrind's callgrind, and reads one count for each workload.

use crate::Result;
use crate::process::output_of;
use crate::workloads::Workload;
use std::fmt::Write;
use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

/// The function in `programs/harness.rs` that holds one workload's parses and nothing else.
const COUNTED_FUNCTION: &str = "counted_work";

pub struct Count {
    pub instructions: u64,
    /// A summary of what the parser returned.
    pub result: String,
}

pub fn check_installed() -> Result<()> {
    output_of(Command::new("valgrind").arg("--version")).map(drop)
}

/// Leaves a profile of the `n`th workload in `callgrind.out.n`, beside the executable.
pub fn count(executable: &Path, workloads: &[Workload]) -> Result<Vec<Count>> {
    let requests = executable.with_file_name("requests");
    fs::write(&requests, requests_for(workloads)?)?;
    let results = output_of(
        Command::new("valgrind")
            .args(["--quiet", "--tool=callgrind", "--callgrind-out-file=callgrind.out"])
            .arg(format!("--toggle-collect={COUNTED_FUNCTION}"))
            .arg(format!("--dump-after={COUNTED_FUNCTION}"))
            .arg("./main")
            .current_dir(executable.with_file_name(""))
            .stdin(File::open(requests)?),
    )?;
    let read = |(number, result): (usize, &str)| {
        let path = executable.with_file_name(format!("callgrind.out.{number}"));
        let profile = fs::read_to_string(&path).unwrap_or_default();
        let total = profile.lines().find_map(|line| line.strip_prefix("totals: ")?.parse().ok());
        let instructions =
            total.filter(|&it| it > 0).ok_or(format!("{} has no count", path.display()))?;
        Ok(Count { instructions, result: result.to_owned() })
    };
    (1..).zip(results.lines()).map(read).collect()
}

fn requests_for(workloads: &[Workload]) -> Result<String> {
    let mut requests = String::new();
    for Workload { entry_point, texts, .. } in workloads {
        writeln!(requests, "{entry_point} {}", texts.len())?;
        for text in texts {
            write!(requests, "{}\n{text}", text.len())?;
        }
    }
    Ok(requests)
}

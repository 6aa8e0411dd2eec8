//! Runs other programs, and turns their failures into errors.

use crate::Result;
use std::process::Command;

/// The command's standard output. If it fails, the error holds what it wrote to standard error.
pub fn output_of(command: &mut Command) -> Result<String> {
    let name = command.get_program().to_string_lossy().into_owned();
    let output = command.output().map_err(|error| format!("cannot run {name}: {error}"))?;
    if !output.status.success() {
        let errors = String::from_utf8_lossy(&output.stderr);
        return Err(format!("{name} failed ({}):\n{errors}", output.status).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

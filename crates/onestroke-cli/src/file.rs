//! A file written whole or not at all.

use std::fs::{self, File, OpenOptions, Permissions};
use std::io::{self, Write};
use std::path::Path;

/// Writes a draft beside the file and renames it, so that a failure leaves the file as it was.
pub fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    // Opening it first respects a read-only file, which a rename would not.
    let (target, permissions) = match OpenOptions::new().write(true).open(path) {
        Ok(mut device) if !device.metadata()?.is_file() => return device.write_all(contents),
        Ok(file) => (fs::canonicalize(path)?, Some(file.metadata()?.permissions())),
        Err(error) if error.kind() == io::ErrorKind::NotFound => (std::path::absolute(path)?, None),
        Err(error) => return Err(error),
    };
    let unique = getrandom::u64().map_err(|error| io::Error::other(error.to_string()))?;
    let draft_path = target.parent().unwrap_or(&target).join(format!(".onestroke-{unique:016x}"));
    let draft = File::create_new(&draft_path)?;
    let result = fill(draft, permissions, contents).and_then(|()| fs::rename(&draft_path, &target));
    if result.is_err() {
        // The first failure is the one to report.
        let _ = fs::remove_file(&draft_path);
    }
    result
}

/// Returns once the contents are on the disk, and the file is closed.
fn fill(mut file: File, permissions: Option<Permissions>, contents: &[u8]) -> io::Result<()> {
    if let Some(permissions) = permissions {
        file.set_permissions(permissions)?;
    }
    file.write_all(contents)?;
    file.sync_all()
}

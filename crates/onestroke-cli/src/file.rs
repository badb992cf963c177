//! A file written where the shell's `>` would write it, and whole or not at all.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// What a path stands for, once its links are followed.
enum Target {
    /// It need not exist.
    Named(PathBuf),
    /// One of our own open files, such as `/dev/stdout`, by its number.
    Descriptor(String),
}

pub fn write(path: &Path, contents: &[u8]) -> io::Result<()> {
    match follow_links(path)? {
        Target::Descriptor(number) if number == "1" => io::stdout().write_all(contents),
        Target::Descriptor(number) if number == "2" => io::stderr().write_all(contents),
        Target::Descriptor(_) => OpenOptions::new().append(true).open(path)?.write_all(contents),
        Target::Named(target) => write_named(&target, contents),
    }
}

fn follow_links(path: &Path) -> io::Result<Target> {
    let descriptors = fs::canonicalize("/dev/fd").ok();
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else { break };
        if descriptors.is_some() && fs::canonicalize(folder).ok() == descriptors {
            return Ok(Target::Descriptor(name.to_string_lossy().into()));
        }
        let Ok(link) = fs::read_link(&path) else { break };
        path = folder.join(link);
    }
    Ok(Target::Named(path))
}

fn write_named(path: &Path, contents: &[u8]) -> io::Result<()> {
    // Opening it first respects a read-only file, which a rename would not.
    let mut file = match OpenOptions::new().write(true).open(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            return Ok(filled(draft_beside(path)?, contents)?.persist(path).map(drop)?);
        }
        file => file?,
    };
    let metadata = file.metadata()?;
    if !metadata.is_file() {
        return file.write_all(contents);
    }
    // A rename is safe even from a crash, but it needs the folder, and makes another file.
    let draft = draft_beside(path).ok();
    if let Some(draft) = draft.filter(|draft| can_stand_for(draft.as_file(), &metadata)) {
        draft.as_file().set_permissions(metadata.permissions())?;
        if filled(draft, contents)?.persist(path).is_ok() {
            return Ok(());
        }
    }
    overwrite(path, file, contents)
}

fn draft_beside(path: &Path) -> io::Result<NamedTempFile> {
    // A temporary file would be private, and this one gets the permissions of any new file.
    let mut builder = tempfile::Builder::new();
    builder
        .prefix(".onestroke-")
        .make_in(path.parent().unwrap_or(path), |name| File::create_new(name))
}

fn filled(mut draft: NamedTempFile, contents: &[u8]) -> io::Result<NamedTempFile> {
    draft.as_file_mut().write_all(contents)?;
    draft.as_file().sync_all().map(|()| draft)
}

/// Whether a file would lose neither its owner nor another of its names if a draft replaced it.
#[cfg(unix)]
fn can_stand_for(draft: &File, old: &Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    let has_same_owner = |new: Metadata| (new.uid(), new.gid()) == (old.uid(), old.gid());
    old.nlink() == 1 && draft.metadata().is_ok_and(has_same_owner)
}

/// Elsewhere the standard library does not count a file's names.
#[cfg(not(unix))]
fn can_stand_for(_draft: &File, _old: &Metadata) -> bool {
    false
}

/// Writes in place, and puts back what was there if that fails.
fn overwrite(path: &Path, mut file: File, contents: &[u8]) -> io::Result<()> {
    let old_length = file.metadata()?.len();
    let mut covered = Vec::new();
    // A file that may only be written cannot be put back.
    let _ =
        File::open(path).and_then(|old| old.take(contents.len() as u64).read_to_end(&mut covered));
    let written = file.write_all(contents).and_then(|()| file.sync_all());
    if let Err(error) = written {
        // The first failure is the one to report.
        let _ = file
            .set_len(old_length)
            .and_then(|()| file.rewind())
            .and_then(|()| file.write_all(&covered));
        return Err(error);
    }
    file.set_len(contents.len() as u64)
}

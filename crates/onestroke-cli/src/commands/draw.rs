//! `draw`: a picture, to standard output or safely to a file.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::Path;

use onestroke::front::Prng;

use crate::args::Draw;
use crate::failure::{Failure, Outcome};
use crate::input::{self, Input, Role};
use crate::output::Output;

pub fn run(args: &Draw, input: &Input, out: &mut Output) -> Outcome {
    out.require_plain("a picture")?;
    let f = input.polynomial(&args.poly, out)?;
    let svg = if args.scatter {
        let from = input.read(Role::State("--from", &Prng::new(f.clone())), &args.from, out)?;
        let points = input::count("-n", &args.count)?.try_into().unwrap_or(usize::MAX);
        out.progress.watch(|watch| f.draw_scatter(&from, points, watch))?
    } else {
        f.draw_cycles().map_err(|error| Failure::Bad(format!("{error}: add --scatter")))?
    };
    let extension =
        args.output.as_deref().and_then(Path::extension).map(|end| end.to_ascii_lowercase());
    if extension.is_some_and(|end| {
        ["png", "jpg", "jpeg", "gif", "pdf", "webp", "bmp", "eps"].iter().any(|other| end == *other)
    }) {
        out.note("warning: the picture is SVG, whatever the file's name; name it .svg, and convert it for another format");
    }
    match args.output.as_deref().filter(|path| *path != Path::new("-")) {
        None => out.bytes(svg.as_bytes(), 1),
        Some(path) => replace(path, svg.as_bytes())
            .map_err(|error| Failure::Bad(format!("cannot write {}: {error}", path.display()))),
    }
}

/// Writes beside the file and renames, so that a failure leaves it as it was.
fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    let builder = &mut tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    // Opening it first respects a read-only file, which a rename would not.
    let (target, permissions) = match OpenOptions::new().write(true).open(path) {
        Ok(mut device) if !device.metadata()?.is_file() => return device.write_all(contents),
        Ok(file) => (fs::canonicalize(path)?, Some(file.metadata()?.permissions())),
        Err(error) if error.kind() == io::ErrorKind::NotFound => (std::path::absolute(path)?, None),
        Err(error) => return Err(error),
    };
    let folder = target.parent().unwrap_or(&target);
    // The temporary file's name would only confuse the message.
    let mut file = builder.tempfile_in(folder).map_err(|error| io::Error::from(error.kind()))?;
    file.as_file_mut().write_all(contents)?;
    if let Some(permissions) = permissions {
        file.as_file().set_permissions(permissions)?;
    }
    file.as_file().sync_all()?;
    file.persist(&target)?;
    Ok(())
}

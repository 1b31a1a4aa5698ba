//! An output file that is checked before the work and replaced in one step after it.

use std::fs::{self, OpenOptions};
use std::io::{BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use advsearch_model::printable;
use tempfile::NamedTempFile;

use super::io_error;
use crate::{Error, Result};

/// A place to write a result. Until [`save`](Self::save) succeeds, what is there stays as it was.
pub struct OutFile {
    /// The name as it was given.
    pub name: String,
    target: PathBuf,
    /// Whether it is a pipe or a device, which must be written to and not replaced.
    special: bool,
}

impl OutFile {
    /// Checks that `path` can be written, and is not the file that is being `read`.
    pub fn open(path: &Path, read: Option<&Path>) -> Result<OutFile> {
        let existing = fs::metadata(path).ok();
        let special = existing.as_ref().is_some_and(|found| !found.is_file() && !found.is_dir());
        let target = fs::canonicalize(path).ok().filter(|_| !special).unwrap_or_else(|| path.into());
        let out = OutFile { name: path.to_string_lossy().into(), target, special };
        let refusal = match existing {
            _ if special => return Ok(out),
            _ if out.name.is_empty() || out.name == "-" => {
                Some("give a file name; `--json` prints the result")
            }
            _ if path.is_dir() || out.name.ends_with(std::path::is_separator) => Some("it is a directory"),
            Some(found) if found.permissions().readonly() => Some("it is read-only"),
            _ if read.is_some_and(|read| fs::canonicalize(read).is_ok_and(|read| read == out.target)) => {
                Some("it is the input file")
            }
            _ => None,
        };
        let checked = refusal.map_or_else(|| out.draft().map_err(io_error), |cause| Err(Error::input(cause)));
        checked.map_err(|error| out.blame(error))?;
        Ok(out)
    }

    /// The same, if there is a `path`.
    pub fn open_if(path: &Option<PathBuf>, read: Option<&Path>) -> Result<Option<OutFile>> {
        path.as_deref().map(|path| OutFile::open(path, read)).transpose()
    }

    /// Claims a name in the working directory that nothing has yet: `STEM.json`, `STEM-2.json`, and so on.
    pub fn unused(stem: &str) -> Result<OutFile> {
        let mut name = format!("{stem}.json");
        for count in 2.. {
            match OpenOptions::new().write(true).create_new(true).open(&name) {
                Ok(_) => break,
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                    name = format!("{stem}-{count}.json")
                }
                Err(error) => return Err(io_error(error).at(format!("cannot write {name}"))),
            }
        }
        OutFile::open(Path::new(&name), None)
    }

    /// Writes `value` as one line of JSON.
    pub fn save(&self, value: &impl serde::Serialize) -> Result<()> {
        self.save_with(|file| {
            serde_json::to_writer(&mut *file, value)?;
            writeln!(file)
        })
    }

    /// Writes whatever `write` does.
    pub fn save_with(&self, write: impl FnOnce(&mut dyn Write) -> std::io::Result<()>) -> Result<()> {
        let fill = |file: &fs::File| {
            let mut buffered = BufWriter::new(file);
            write(&mut buffered).and_then(|()| buffered.flush())
        };
        let replace = || {
            if self.special {
                return fill(&OpenOptions::new().write(true).open(&self.target)?);
            }
            let draft = self.draft()?;
            fill(draft.as_file())?;
            if let Ok(old) = fs::metadata(&self.target) {
                draft.as_file().set_permissions(old.permissions())?;
            }
            draft.as_file().sync_all()?;
            draft.persist(&self.target).map(drop).map_err(|failure| failure.error)
        };
        replace().map_err(|error| self.blame(io_error(error)))
    }

    /// A new file beside the target, with the permissions that any new file gets.
    fn draft(&self) -> std::io::Result<NamedTempFile> {
        let folder = self.target.parent().filter(|parent| !parent.as_os_str().is_empty());
        tempfile::Builder::new()
            .prefix(".advsearch-")
            .make_in(folder.unwrap_or(Path::new(".")), |path| fs::File::create_new(path))
    }

    fn blame(&self, error: Error) -> Error {
        error.at(format!("cannot write {}", printable(&self.name)))
    }
}

/// Refuses two outputs, each given with its flag, that would replace one another. They may share a pipe or a device.
pub fn check_distinct(outputs: &[(&str, &Option<PathBuf>)]) -> Result<()> {
    let mut places: Vec<(&str, PathBuf)> = Vec::new();
    for (flag, path) in outputs {
        let is_special = |path: &&Path| fs::metadata(path).is_ok_and(|found| !found.is_file());
        let Some(place) = path.as_deref().filter(|path| !is_special(path)).and_then(real_place) else {
            continue;
        };
        if let Some((other, _)) = places.iter().find(|known| known.1 == place) {
            return Err(Error::input(format!("{other} and {flag} must be different files")));
        }
        places.push((flag, place));
    }
    Ok(())
}

/// Where `path` is, or would be, with no links or dots. If its folder is missing, opening it will say so.
pub fn real_place(path: &Path) -> Option<PathBuf> {
    let in_folder =
        || Some(fs::canonicalize(Path::new(".").join(path.parent()?)).ok()?.join(path.file_name()?));
    fs::canonicalize(path).ok().or_else(in_folder)
}

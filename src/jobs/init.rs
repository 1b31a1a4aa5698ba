//! Writes a config and a small algorithm to start from.

use std::path::{Path, PathBuf};

use super::words::shell_word;
use crate::catalogue::Catalogue;
use crate::files::{OutFile, io_error};
use crate::stored::config::FILE_NAME;
use crate::{Error, Result};

const FILES: [(&str, &str); 2] = [
    (FILE_NAME, include_str!("templates/advsearch.toml")),
    ("my_cache.py", include_str!("templates/my_cache.py")),
];

/// Python's installers for Windows provide no `python3`.
const PYTHON: &str = if cfg!(windows) { "python" } else { "python3" };

/// What [`init`] has written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Initialised {
    /// The config, and then the algorithm.
    pub files: Vec<PathBuf>,
    /// The command that runs the config.
    pub next: String,
}

/// Writes a config and a small algorithm into `folder`. It replaces no file.
pub fn init(catalogue: &Catalogue, folder: &Path) -> Result<Initialised> {
    let paths = FILES.map(|(name, _)| folder.strip_prefix(".").unwrap_or(folder).join(name));
    if let Some(path) = paths.iter().find(|path| path.symlink_metadata().is_ok()) {
        return Err(Error::input(format!("{} exists already, and nothing was written", path.display())));
    }
    std::fs::create_dir_all(folder).map_err(|error| io_error(error).at(folder.display()))?;
    for (path, (_, text)) in paths.iter().zip(FILES) {
        let text = text.replace("python3", PYTHON);
        OutFile::open(path, None)?.save_with(|file| file.write_all(text.as_bytes()))?;
    }
    let next = format!(
        "{} check --config {}",
        shell_word(&catalogue.command),
        shell_word(&paths[0].to_string_lossy())
    );
    Ok(Initialised { files: paths.into(), next })
}

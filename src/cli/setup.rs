//! `advsearch init` and `advsearch completions`: what a new user needs once.

use std::path::PathBuf;

use clap::CommandFactory;

use super::Report;
use super::args::Cli;
use crate::files::{OutFile, io_error};
use crate::{Error, Result};

/// The name that `init` gives the config.
pub const CONFIG: &str = "advsearch.toml";

const FILES: [(&str, &str); 2] = [
    (CONFIG, include_str!("templates/advsearch.toml")),
    ("my_cache.py", include_str!("templates/my_cache.py")),
];

#[derive(clap::Args)]
pub struct InitArgs {
    /// Where to write them
    #[arg(default_value = ".")]
    folder: PathBuf,
}

pub fn init(InitArgs { folder }: InitArgs) -> Result<Report> {
    let paths = FILES.map(|(name, _)| folder.strip_prefix(".").unwrap_or(&folder).join(name));
    if let Some(path) = paths.iter().find(|path| path.symlink_metadata().is_ok()) {
        return Err(Error::input(format!("{} exists already, and nothing was written", path.display())));
    }
    std::fs::create_dir_all(&folder).map_err(|error| io_error(error).at(folder.display()))?;
    let mut report = Report::default();
    for (path, (_, text)) in paths.iter().zip(FILES) {
        OutFile::open(path, None)?.save_with(|file| file.write_all(text.as_bytes()))?;
        report.line("saved", path.display());
    }
    report.line(
        "next",
        format!("advsearch check --config {}", super::show::shell_word(&paths[0].to_string_lossy())),
    );
    report.field("files", Vec::from_iter(paths.iter().map(|path| path.to_string_lossy())));
    Ok(report)
}

#[derive(clap::Args)]
pub struct CompletionArgs {
    /// The shell
    shell: clap_complete::Shell,
}

pub fn completions(CompletionArgs { shell }: CompletionArgs) -> Result<Report> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "advsearch", &mut script);
    let mut report = Report { text: String::from_utf8_lossy(&script).into(), ..Report::default() };
    report.field("script", report.text.clone());
    Ok(report)
}

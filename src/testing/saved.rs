//! The inputs that have failed the assertions of one source file.

use std::hash::BuildHasher;
use std::path::{Path, PathBuf};

use advsearch_model::sort;
use serde_json::Value;

use crate::format::{Fields, Format, Names, read_instance, write_instance};
use crate::{Error, Instance, Result};

pub(super) struct Saved(PathBuf);

impl Saved {
    pub fn of(source: &str) -> Saved {
        let beside_manifest = || {
            Path::new(&std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or(".".into()))
                .join("advsearch-regressions")
        };
        let root = std::env::var_os("ADVSEARCH_REGRESSIONS").map_or_else(beside_manifest, PathBuf::from);
        Saved(root.join(Path::new(source).file_stem().unwrap_or_default()))
    }

    /// Those that have the parameters of `problem`, in order of their files' names.
    pub fn inputs<P: Format>(&self, problem: &P) -> Result<Vec<(PathBuf, Instance<P>, Names)>> {
        let mut paths = Vec::from_iter(
            std::fs::read_dir(&self.0).into_iter().flatten().flatten().map(|entry| entry.path()),
        );
        paths.retain(|path| path.extension().is_some_and(|extension| extension == "json"));
        sort::by(&mut paths, Ord::cmp);
        let mut inputs = Vec::new();
        for path in paths {
            let read = || {
                let text = std::fs::read_to_string(&path).map_err(|error| Error::input(error.to_string()))?;
                let fields = Fields::parse(text.trim_start_matches('\u{feff}'))?;
                (fields.text("problem")?.as_deref() == Some(P::NAME))
                    .then(|| read_instance::<P>(&fields))
                    .transpose()
            };
            let found = read().map_err(|error| error.at(path.display()))?;
            let fitting = found.filter(|(input, _)| input.problem.write() == problem.write());
            inputs.extend(fitting.map(|(input, names)| {
                (path, Instance { problem: input.adopt(problem.clone()), ..input }, names)
            }));
        }
        Ok(inputs)
    }

    /// Saves `input` under a name that comes from its content, in one step, since other tests may be reading.
    pub fn add<P: Format>(&self, input: &Instance<P>) -> std::io::Result<PathBuf> {
        let text = format!("{}\n", Value::from(write_instance(input, &Names::default())));
        let path =
            self.0.join(format!("{}-{:08x}.json", P::NAME, rustc_hash::FxBuildHasher.hash_one(&text) as u32));
        let draft = path.with_extension(format!("{}-{:?}", std::process::id(), std::thread::current().id()));
        std::fs::create_dir_all(&self.0)?;
        std::fs::write(&draft, text)?;
        std::fs::rename(draft, &path).map(|()| path)
    }
}

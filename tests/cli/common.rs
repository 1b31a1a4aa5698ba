//! Runs the binary as a user would.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

/// A folder of its own to work in, and variables for the environment.
pub struct Desk(pub TempDir, pub Vec<(&'static str, String)>);

pub struct Ran {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Desk {
    pub fn new() -> Desk {
        Desk(TempDir::new().unwrap(), Vec::new())
    }

    /// A desk that holds a copy of `folder`.
    pub fn copy_of(folder: &Path) -> Desk {
        let desk = Desk::new();
        copy_folder(folder, desk.0.path());
        desk
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.0.path().join(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// `advsearch` with the words of `line`, quoted as in a shell.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_advsearch"));
        command.current_dir(&self.0).envs(self.1.clone()).args(shlex::split(line).unwrap());
        command
    }

    pub fn run(&self, line: &str) -> Ran {
        let output = self.command(line).output().unwrap();
        let text = |bytes: Vec<u8>| String::from_utf8(bytes).unwrap();
        let ran =
            Ran { code: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) };
        assert!(!ran.err.contains("panicked"), "{line}: {}", ran.err);
        ran
    }

    /// The JSON result of `line`, which must exit with `code`.
    pub fn json(&self, line: &str, code: i32) -> Value {
        let ran = self.run(&format!("{line} --json"));
        assert_eq!(ran.code, code, "{line}: {}{}", ran.out, ran.err);
        serde_json::from_str(&ran.out).unwrap()
    }

    /// Asserts that `line` is refused with a message that holds `cause`.
    pub fn refuses(&self, line: &str, cause: &str) {
        let ran = self.run(line);
        assert!(
            ran.code == 2 && ran.err.contains(cause),
            "{line}: exit {}: {}{}",
            ran.code,
            ran.out,
            ran.err
        );
    }
}

fn copy_folder(from: &Path, to: &Path) {
    std::fs::create_dir_all(to).unwrap();
    for entry in std::fs::read_dir(from).unwrap().map(Result::unwrap) {
        match entry.path().is_dir() {
            true => copy_folder(&entry.path(), &to.join(entry.file_name())),
            false => drop(std::fs::copy(entry.path(), to.join(entry.file_name())).unwrap()),
        }
    }
}

/// A desk with the programs and files that invite a wrong verdict.
pub fn faults() -> Desk {
    let mut desk = Desk::copy_of(&root().join("tests/faults"));
    desk.1.push(("PYTHONPATH", root().join("python").display().to_string()));
    desk
}

/// The flag that plays a class of those programs.
pub fn program(class: &str) -> String {
    format!("--exec 'python3 -m advsearch programs.py:{class}'")
}

/// The command that plays one of the caches that say only hit or miss.
pub fn cache(class: &str) -> String {
    format!("'python3 -m advsearch caches.py:{class}'")
}

pub fn json(line: &str, code: i32) -> Value {
    Desk::new().json(line, code)
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Builds one of the `examples/`, and returns its program.
pub fn example(name: &str) -> PathBuf {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--locked", "--offline", "--message-format=json", "--example", name]);
    let built = cargo.current_dir(root()).output().unwrap();
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
    let messages = serde_json::Deserializer::from_slice(&built.stdout).into_iter::<Value>();
    messages.filter_map(|message| message.unwrap()["executable"].as_str().map(PathBuf::from)).last().unwrap()
}

/// A file of the public data that `ADVSEARCH_DATA` points to.
pub fn data(name: &str) -> PathBuf {
    root().join(std::env::var_os("ADVSEARCH_DATA").expect("ADVSEARCH_DATA is not set")).join(name)
}

/// The rows of a tab-separated file, each as a map from its heading.
pub fn rows(path: &Path) -> Vec<std::collections::HashMap<String, String>> {
    let text = std::fs::read_to_string(path).unwrap();
    let mut lines = text.lines().map(|line| line.split('\t').map(String::from));
    let heading: Vec<String> = lines.next().unwrap().collect();
    lines.map(|cells| heading.iter().cloned().zip(cells).collect()).collect()
}

pub fn quoted(path: &Path) -> String {
    shlex::try_quote(path.to_str().unwrap()).unwrap().into()
}

/// Asserts that `line`, a `ratio` or a `best`, proves `ratio`, and that `verify` accepts its certificate.
pub fn proves(line: &str, ratio: &str) -> Value {
    let desk = Desk::new();
    let result = desk.json(&format!("{line} --certificate c.json"), 0);
    assert_eq!(
        (result["verdict"].as_str(), result["ratio"].as_str()),
        (Some("proved"), Some(ratio)),
        "{line}"
    );
    desk.json("verify c.json", 0);
    result
}

/// Whether `condition` comes true within a generous time.
pub fn eventually(condition: impl Fn() -> bool) -> bool {
    (0..1500).any(|_| {
        std::thread::sleep(std::time::Duration::from_millis(20));
        condition()
    })
}

/// Whether the process with this id is running. One that has ended and only waits to be collected is not.
pub fn is_alive(pid: &str) -> bool {
    match std::fs::read_to_string(format!("/proc/{}/stat", pid.trim())) {
        Ok(stat) => !stat.contains(") Z "),
        Err(_) => {
            Command::new("sh").args(["-c", "kill -0 $0", pid.trim()]).output().unwrap().status.success()
        }
    }
}

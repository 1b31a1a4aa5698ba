//! The `advsearch` command.

fn main() -> std::process::ExitCode {
    advsearch::cli::main()
}

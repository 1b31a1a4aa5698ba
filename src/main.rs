//! The `advsearch` command.

/// Searches make and drop many small states, which this allocator is quicker at than most systems' own.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    advsearch::cli::main()
}

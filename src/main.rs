//! The `proverfuzz` binary.

fn main() -> std::process::ExitCode {
    proverfuzz::cli_main()
}

//! The `fcbelt` program. Its commands are in `cli/`, private to the library.

fn main() -> std::process::ExitCode {
    fcbelt::__program()
}

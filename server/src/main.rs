//! The `jargate` binary.

fn main() -> std::process::ExitCode {
    jargate::run()
}

//! The `fp-gen` command.

fn main() -> std::process::ExitCode {
    fp_gen::run_command_line()
}

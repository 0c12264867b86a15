fn main() -> std::process::ExitCode {
    tickscope::entry::command_line()
}

fn main() -> std::process::ExitCode {
    cultivar::run(std::env::args_os())
}

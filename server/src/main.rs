fn main() -> std::process::ExitCode {
    carecircle::cli::main()
}

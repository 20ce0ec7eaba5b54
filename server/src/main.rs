/// Quicker than the system's, and it hands the memory of password hashes back.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    carecircle::cli::main()
}

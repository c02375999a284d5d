//! What a program may not exceed.

/// Statements, brackets and types inside one another.
pub const NESTING: usize = 100;
/// Operators in one chain, such as `a + b + c`.
pub const CHAIN: usize = 1000;
/// The statements of all files together.
pub const STATEMENTS: usize = 100_000;
/// Calls inside one another.
pub const CALL_DEPTH: usize = 100;
/// The inputs and outputs of one function or block, and the arguments of one call.
pub const PARAMETERS: usize = 500;
/// The bytes of all variables together.
pub const MEMORY: u32 = 16 << 20;
/// The bytes of all source files together.
pub const SOURCE_BYTES: usize = 8 << 20;
/// The files and folders that are looked at in a project.
pub const FILES: usize = 5000;
/// After this many problems in one file, the rest of it is not read.
pub(crate) const PROBLEMS: usize = 1000;

/// Runs `work` with a stack that holds the deepest program that the limits allow.
pub(crate) fn on_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(64 << 20).spawn_scoped(scope, work);
        let result = thread.expect("the system has a thread to spare").join();
        result.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

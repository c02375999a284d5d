//! `math.h`, from a library that gives the same bits on every system.

use wasmtime::Linker;

macro_rules! functions {
    ($($name:ident)*) => {
        pub fn is_known(name: &str) -> bool {
            [$(stringify!($name)),*].contains(&name)
        }

        pub fn link<T: 'static>(linker: &mut Linker<T>) -> wasmtime::Result<()> {
            $(linker.func_wrap("env", stringify!($name), libm::$name)?;)*
            Ok(())
        }
    };
}

functions! {
    sin cos tan asin acos atan sinh cosh tanh exp exp2 log log2 log10 sqrt cbrt fabs floor ceil trunc round rint
    atan2 pow fmod hypot fmin fmax copysign remainder
    sinf cosf tanf asinf acosf atanf sinhf coshf tanhf expf exp2f logf log2f log10f sqrtf cbrtf fabsf floorf
    ceilf truncf roundf rintf atan2f powf fmodf hypotf fminf fmaxf copysignf remainderf
}

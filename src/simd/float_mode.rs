//! Shields our arithmetic from a program that changed the rounding mode or unmasked floating-point exceptions.

/// While it lives, this thread rounds to nearest, keeps denormals and traps nothing.
pub struct DefaultFloatMode {
    programs_mode: Option<control::Word>,
}

impl DefaultFloatMode {
    #[inline(always)]
    pub fn enter() -> Self {
        let mode = control::read();
        let differs = mode & !control::STATUS_FLAGS != control::DEFAULT;
        if differs {
            control::write(control::DEFAULT);
        }
        Self { programs_mode: differs.then_some(mode) }
    }
}

impl Drop for DefaultFloatMode {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(mode) = self.programs_mode {
            control::write(mode);
        }
    }
}

#[cfg(any(target_arch = "x86_64", target_arch = "x86"))]
mod control {
    use std::arch::asm;

    pub type Word = u32;
    pub const DEFAULT: Word = 0x1f80;
    pub const STATUS_FLAGS: Word = 0x3f;

    #[inline(always)]
    pub fn read() -> Word {
        let mut word = 0;
        // SAFETY: stores MXCSR in a local.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut word, options(nostack, preserves_flags)) };
        word
    }

    #[inline(always)]
    pub fn write(word: Word) {
        // SAFETY: loads either the mode that Rust assumes or, on the way out, the one that the program had.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const word, options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
mod control {
    use std::arch::asm;

    pub type Word = u64;
    pub const DEFAULT: Word = 0;
    pub const STATUS_FLAGS: Word = 0;

    #[inline(always)]
    pub fn read() -> Word {
        let word;
        // SAFETY: reads a register that user code may read.
        unsafe { asm!("mrs {}, fpcr", out(reg) word, options(nostack, preserves_flags)) };
        word
    }

    #[inline(always)]
    pub fn write(word: Word) {
        // SAFETY: loads either the mode that Rust assumes or, on the way out, the one that the program had.
        unsafe { asm!("msr fpcr, {}", in(reg) word, options(nostack)) };
    }
}

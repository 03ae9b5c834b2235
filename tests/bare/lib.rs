//! Claims in a crate without `std`. If anything linked that, there would be two panic handlers.
#![cfg(not(test))]
#![no_std]

const LEN: usize = 600;
const MOST: usize = exact_lp_const::optimum! { const LEN; var n: u32; max n; 64 n <= LEN };

exact_lp_const::prove! { const LEN, MOST = 9; var slot: u8, byte: u8; slot < MOST; byte < 64; prove 64 slot + byte < LEN }

/// As many as fit.
pub static SLOTS: [u8; MOST] = [0; MOST];

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {
        core::hint::spin_loop();
    }
}

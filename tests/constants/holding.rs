//! Claims that hold, and so compile.

use exact_lp::prelude::*;

const WIDTH: usize = 30;
const LEN: usize = 600;
const SHIFT: u32 = 17;

mod limits {
    pub const DEPTH: i8 = -5;
}

prove! {
    const WIDTH, LEN, SHIFT, limits::DEPTH as D, {size_of::<u32>()} as S;
    var i: u64, x, lane[k in 0..2]: u8;
    let bytes = S * i;
    i < LEN; x >= D; x <= LEN / WIDTH / 3;
    prove i % WIDTH < WIDTH and floor(i / WIDTH) < LEN / WIDTH;
    prove bytes < 1 << SHIFT;
    prove x < 6.67 and (x < 0 implies abs(x) <= -D);
    each[k in lane]: prove lane[k] <= 0xFF;
    prove sum(lane[_]) <= u16::MAX;
    prove piecewise(x, [(-5, 0), (0, 10), (7, 3)]) >= 0;
}

// Branching alone would go on through the whole of `u64`.
prove! {
    const WIDTH;
    var i: u64, j: u64;
    prove i % WIDTH = 0 implies (i + WIDTH) % WIDTH = 0;
}
prove! { const WIDTH; var i: u64, j: u64, k: u64; i = WIDTH * j; prove i != WIDTH * k + 1 }
prove! { const WIDTH = 30; var i: u64; prove i % WIDTH = 0 implies (i + WIDTH) % WIDTH = 0 }

fn lanes<T, const N: usize>() -> usize {
    prove! { generic N, {size_of::<T>()} as S; var i: usize; i < N; prove S * i < 64 }
    optimum! { generic N, {size_of::<T>()} as S; var n: u8; max n; n <= N; S * n <= 20 }
}

#[test]
fn generics_are_judged_for_each_instance() {
    assert_eq!([lanes::<u32, 16>(), lanes::<u8, 7>()], [5, 7]);
}

#[test]
fn an_optimum_has_the_type_that_is_wanted() {
    const MOST: usize = optimum! { const LEN; var big: u32, small: u32; max 7 big + 2 small; 64 big + 24 small <= LEN };
    let slots = [0u8;
        optimum! { const LEN = 600; var big: u32, small: u32; max 7 big + 2 small; 64 big + 24 small <= LEN }];
    assert_eq!([MOST, slots.len()], [65; 2]);
    let thirds: [f64; 2] = [
        optimum! { const LEN; var x; min -x; 7x <= LEN + 1 },
        optimum! { var x; min -x; 7x <= 601 },
    ];
    assert_eq!(thirds, [-601.0 / 7.0; 2]);
    let single: f32 =
        optimum! { const WIDTH; var x, y; max x + y; WIDTH * x + y <= 1; x + 3y <= 2 / WIDTH };
    let lp = lp! { const WIDTH; max x + y; WIDTH * x + y <= 1; x + 3y <= 2 / WIDTH };
    assert_eq!(Ok(single), lp.solve().unwrap().get(lp.objective()));
    let top: u64 = optimum! { const LEN; var i: u64; max i; i % LEN = 0 };
    assert_eq!(top, u64::MAX / 600 * 600);
    // The relaxation is unbounded, and says nothing.
    let apart: i8 =
        optimum! { const WIDTH; var x, y; max x + y; x - y <= 2; y - x <= WIDTH; x = 0 or y = 0 };
    assert_eq!(apart, 30);
}

#[test]
fn constants_and_types_work_in_a_model_too() {
    let lp = lp! {
        const LEN, limits::DEPTH as D, WIDTH = 30;
        var k: i8, x[i in 0..WIDTH / 10];
        max sum(x[_]) - k; k >= D; x[_] <= LEN / 4;
        expect optimal 3 * LEN / 4 - D; expect k = D; prove k < 128;
    };
    assert_eq!((lp.x.len(), lp.solve().unwrap().objective()), (3, &ratio(455, 1)));
    assert_eq!(
        lp! { var i: u16; min (1 << 4) i }.to_string(),
        "min 16 i;\nint i;\n0 <= i <= 65535;\n"
    );
}

#[test]
fn a_dual_is_claimed_by_its_label() {
    let lp = lp! {
        max x + y;
        cap: 2x <= 5; band[i in 0..2]: 1 <= (i + 1) y <= 6;
        price: expect dual(cap) = 1/2; expect dual(band[0]) = 0; expect dual(band[1]) = 0.5;
    };
    assert_eq!(lp.solve().unwrap().dual(lp.cap), &ratio(1, 2));
}

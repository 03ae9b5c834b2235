//! The compiler proves that the index of a tiled loop stays inside its buffer. Make `WIDTH` larger or
//! `LEN` smaller, and the build fails with the pixel that is outside.

const WIDTH: usize = 30;
const HEIGHT: usize = 20;
/// No tile reaches the last two pixels of a row, so the last row can do without them.
const LEN: usize = 598;

fn main() {
    let mut image = [0u8; LEN];
    exact_lp::prove! {
        const WIDTH, HEIGHT, LEN;
        // The loops below, as constraints.
        var row: usize, tile: usize, lane: usize;
        row < HEIGHT; tile < floor(WIDTH / 4); lane < 4;
        prove WIDTH * row + 4 tile + lane < LEN;
    }
    for row in 0..HEIGHT {
        for tile in 0..WIDTH / 4 {
            for lane in 0..4 {
                image[WIDTH * row + 4 * tile + lane] = 1;
            }
        }
    }
    println!("the last pixel that is drawn is number {}", LEN - 1);
    assert_eq!(image.iter().rposition(|&pixel| pixel == 1), Some(LEN - 1));
}

//! The compiler proves that a small sudoku has exactly one solution. Take a clue away, and the
//! build fails with two.

use exact_lp::prelude::*;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let lp = lp! {
        // Row, column and digit.
        let clues = [(0, 0, 1), (1, 2, 2), (2, 1, 3), (3, 3, 4)];
        int digit[r in 0..4, c in 0..4];
        1 <= digit[_, _] <= 4;

        digit[r, c] = d for (r, c, d) in clues;
        distinct(digit[k, _]) and distinct(digit[_, k]) for k in 0..4;
        distinct(digit[r..r + 2, c..c + 2]) for r in [0, 2], c in [0, 2];

        expect unique;
    };

    let best = lp.solve()?;
    let mut grid = [[0; 4]; 4];
    for (&(r, c), digit) in &lp.digit {
        grid[r as usize][c as usize] = best.get(digit)?;
    }
    grid.iter().for_each(|row| println!("{row:?}"));
    assert_eq!(grid, [[1, 2, 4, 3], [3, 4, 2, 1], [4, 3, 1, 2], [2, 1, 3, 4]]);
    assert_eq!(lp.solutions().count(), 1);
    Ok(())
}

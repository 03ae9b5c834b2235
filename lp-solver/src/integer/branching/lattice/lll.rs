//! The reduction of Lenstra, Lenstra and Lovász, with an exact basis and its orthogonal parts in floats
//! (Schnorr and Euchner, "Lattice basis reduction", 1994).

/// Lovász's condition.
const DELTA: f64 = 0.99;
/// A vector is reduced once it has at most this much of each earlier one. Rounding needs the margin.
const ETA: f64 = 0.51;
/// It gives up at larger entries, which are beyond any limit of the search.
const LARGEST: i128 = 1 << 100;
/// And after so many passes for each pair of vectors, since rounding may make it cycle.
const PASSES: usize = 200;

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn subtract(target: &mut [f64], factor: f64, other: &[f64]) {
    target.iter_mut().zip(other).for_each(|(a, b)| *a -= factor * b);
}

/// What is left of `vector` once its parts along some orthogonal ones are taken away.
pub fn orthogonal(mut vector: Vec<f64>, others: &[Vec<f64>]) -> Vec<f64> {
    for other in others {
        let factor = dot(&vector, other) / dot(other, other);
        subtract(&mut vector, factor, other);
    }
    vector
}

/// Adds a multiple of one of the vectors to another, unless its entries grow too large.
fn add(vectors: &mut [Vec<i128>], target: usize, times: i128, source: usize) -> Option<()> {
    let [target, source] = vectors.get_disjoint_mut([target, source]).ok()?;
    for (entry, other) in target.iter_mut().zip(source) {
        *entry = other.checked_mul(times)?.checked_add(*entry).filter(|sum| sum.abs() < LARGEST)?;
    }
    Some(())
}

/// Reduces the lattice whose whole points have this linear `image`. For each vector of the new basis,
/// gives its coordinate in terms of the old ones, and the length of its orthogonal part.
pub fn reduce(count: usize, image: impl Fn(&[i128]) -> Vec<f64>) -> Option<Vec<(Vec<i128>, f64)>> {
    let unit = |k: usize| Vec::from_iter((0..count).map(|j| i128::from(j == k)));
    let mut basis = Vec::from_iter((0..count).map(unit));
    let mut images = Vec::from_iter(basis.iter().map(|vector| image(vector)));
    let (mut coordinates, mut done) = (basis.clone(), Vec::<Vec<f64>>::new());
    for _ in 0..PASSES * count * count {
        let k = done.len();
        if k == count {
            break;
        }
        let (mut vector, mut has_changed) = (images[k].clone(), false);
        for j in (0..k).rev() {
            let part = dot(&vector, &done[j]) / dot(&done[j], &done[j]);
            if part.abs() > ETA {
                subtract(&mut vector, part.round(), &images[j]);
                add(&mut basis, k, (-part.round()) as i128, j)?;
                add(&mut coordinates, j, part.round() as i128, k)?;
                has_changed = true;
            }
        }
        if has_changed {
            // That has cancelled digits, so the image is made afresh and looked at again.
            images[k] = image(&basis[k]);
            continue;
        }
        let rest = orthogonal(vector, &done);
        let is_too_short = done.last().is_some_and(|last| {
            dot(&rest, &rest) + dot(&images[k], last).powi(2) / dot(last, last)
                < DELTA * dot(last, last)
        });
        if is_too_short {
            basis.swap(k - 1, k);
            images.swap(k - 1, k);
            coordinates.swap(k - 1, k);
            done.pop();
        } else {
            done.push(rest);
        }
    }
    let lengths = done.iter().map(|rest| dot(rest, rest).sqrt());
    (done.len() == count).then(|| coordinates.into_iter().zip(lengths).collect())
}

//! Each layer of the crate uses only those below it.

use std::fs;

const LAYERS: [&str; 6] = ["number", "model", "check", "answer", "report", "stored"];

#[test]
fn no_import_points_upward() {
    let mut imports = 0;
    for (height, layer) in LAYERS.iter().enumerate() {
        let mut files = vec![std::path::PathBuf::from(format!("src/{layer}"))];
        while let Some(file) = files.pop() {
            if file.is_dir() {
                files.extend(fs::read_dir(file).unwrap().map(|entry| entry.unwrap().path()));
                continue;
            }
            let text = fs::read_to_string(&file).unwrap();
            let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
            for path in code.flat_map(|line| line.split("crate::").skip(1)) {
                let is_below = LAYERS[..=height].iter().any(|lower| path.starts_with(lower));
                assert!(is_below, "{} uses crate::{path}", file.display());
                imports += 1;
            }
        }
    }
    assert!(imports > 20);
}

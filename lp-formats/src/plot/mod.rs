//! The picture of a model with two variables. All geometry is exact until it becomes pixels.

mod canvas;
mod frame;
mod geometry;
mod sweep;

use exact_lp_model::arithmetic::Number;
use exact_lp_model::contents::{Data, Position, Raw, Stated};
use exact_lp_model::{Answer, Model, Rational, Side};

use crate::WriteError;
use canvas::{BOTTOM_RIGHT, Canvas, Pixel, TOP_LEFT, between, towards};
use geometry::{HalfPlane, Point, Window};
pub use sweep::plot_sweep;

/// More lines than this make no picture that anyone can read.
const MAX_CONSTRAINTS: usize = 200;
/// A longer number is shown rounded.
const LONGEST_NUMBER: usize = 13;

const INK: &str = "#222222";
const BOUND: &str = "#666666";
const REGION: &str = "#cfe3f5";
const PATH: &str = "#d55e00";
const OBJECTIVE: &str = "#007a58";
const CONSTRAINTS: [&str; 4] = ["#0b62a4", "#8a4fa8", "#a36a00", "#b0306a"];

/// Checks that a model can be drawn.
///
/// # Errors
/// If it does not have exactly two variables, is not linear, or has too many constraints.
pub fn check_plottable(model: &Model) -> Result<(), WriteError> {
    model.validate()?;
    if !model.stated().is_linear() {
        return Err(WriteError::Unsupported(
            "a plot cannot show `abs`, `max`, `min` or logic, nor any other term that is not linear".into(),
        ));
    }
    match (model.variables().len(), model.constraints().len()) {
        (2, ..=MAX_CONSTRAINTS) => Ok(()),
        (2, rows) => Err(WriteError::Unsupported(format!(
            "a plot shows at most {MAX_CONSTRAINTS} constraints, and this model has {rows}"
        ))),
        (count, _) => Err(WriteError::Unsupported(format!(
            "a plot needs exactly two variables, and this model has {count}"
        ))),
    }
}

fn short(value: &Number) -> String {
    let exact = value.to_string();
    if exact.len() <= LONGEST_NUMBER {
        return exact;
    }
    let (decimal, is_exact) = value.rounded_decimal(6);
    if is_exact { decimal } else { format!("≈{decimal}") }
}

fn point_text(point: &Point) -> String {
    format!("({}, {})", short(&point[0]), short(&point[1]))
}

fn pair(model: &Model, value: impl Fn(exact_lp_model::Variable) -> Number) -> Point {
    [0, 1].map(|axis| value(model.raw().variable(axis)))
}

/// Draws a model that [`check_plottable`] accepts, with its answer and the points the simplex visited.
pub fn plot(answer: &Answer, visited: &[Vec<Rational>]) -> String {
    let (model, data) = (answer.model(), answer.model().raw());
    let planes = geometry::half_planes(data);
    let vertices = geometry::vertices(&planes);
    let mut path: Vec<Point> =
        visited.iter().map(|point| [0, 1].map(|axis| (&point[axis]).into())).collect();
    path.dedup();
    let (found, ray, verdict) = match answer {
        Answer::Optimal(best) => {
            let point = pair(model, |variable| (&best[variable]).into());
            let verdict = format!(
                "optimum {} at {}",
                exact_lp_model::readable(best.objective()),
                point_text(&point)
            );
            (Some(point), None, verdict)
        }
        Answer::Unbounded(proof) => {
            let (point, ray) =
                (pair(model, |v| (&proof.point()[v]).into()), pair(model, |v| proof.ray(v).into()));
            let verdict = format!(
                "unbounded from {} in the direction {}",
                point_text(&point),
                point_text(&ray)
            );
            (Some(point), Some(ray), verdict)
        }
        _ => (
            None,
            None,
            format!(
                "infeasible: no {}point meets every constraint",
                if data.has_integers() { "integer " } else { "" }
            ),
        ),
    };

    let mut shown: Vec<Point> = vertices.iter().chain(&path).chain(&found).cloned().collect();
    if vertices.len() < 3 {
        // There is little of a region to frame, so the lines themselves are framed.
        shown.extend(planes.iter().filter_map(HalfPlane::foot));
    }
    if let (Some(start), Some(ray)) = (&found, &ray) {
        let window = Window::around(&shown);
        let steps = (0..2)
            .filter(|&axis| !ray[axis].is_zero())
            .map(|axis| window.size(axis) / ray[axis].abs())
            .min();
        shown.extend(
            steps.map(|steps| {
                [0, 1].map(|axis| &start[axis] + &ray[axis] * &steps / Number::from(2))
            }),
        );
    }
    let mut picture = Picture { data, window: Window::around(&shown), canvas: Canvas::default() };
    picture.region(&planes);
    picture.window.draw_axes(&mut picture.canvas, [0, 1].map(|axis| data.column_names().get(axis)));
    let lines = picture.boundaries(&planes);
    picture.path(&path);
    for vertex in &vertices {
        picture.canvas.dot(picture.pixel(vertex), 3.5, INK);
    }
    if let Some(found) = &found {
        picture.answer(found, ray.as_ref());
    }
    for vertex in vertices.iter().filter(|&vertex| Some(vertex) != found.as_ref()) {
        picture.canvas.label(&[picture.pixel(vertex)], &point_text(vertex), INK);
    }
    for ([from, to], text, colour) in lines {
        picture.canvas.label(
            &[0.9, 0.1, 0.8, 0.2, 0.7, 0.3, 0.5].map(|share| between(from, to, share)),
            &text,
            colour,
        );
    }
    let title = format!(
        "{} {}",
        if data.maximizes() { "max" } else { "min" },
        data.linear_text(&data.objective_terms(), data.constant())
    );
    picture.canvas.text(
        [TOP_LEFT[0], 20.0],
        &format!("{title:.70}"),
        "font-size=\"16\" font-weight=\"bold\"",
    );
    picture.canvas.text([TOP_LEFT[0], 42.0], &verdict, "");
    if path.len() > 1 {
        picture.canvas.text(
            [BOTTOM_RIGHT[0], 20.0],
            "→ simplex path",
            &format!("fill=\"{PATH}\" text-anchor=\"end\""),
        );
    }
    picture.canvas.finish(&title)
}

struct Picture<'a> {
    data: &'a Data,
    window: Window,
    canvas: Canvas,
}

impl Picture<'_> {
    fn pixel(&self, point: &Point) -> Pixel {
        self.window.pixel(point)
    }

    /// A direction on the page: that of a step in the plane, or else the one square to the level
    /// lines of a gradient. The two differ when the axes have different scales.
    fn direction(&self, vector: &Point, is_gradient: bool) -> Pixel {
        let parts = [0, 1].map(|axis| {
            let per_pixel =
                self.window.size(axis) / Number::from((BOTTOM_RIGHT[axis] - TOP_LEFT[axis]) as i64);
            if is_gradient { &vector[axis] * per_pixel } else { &vector[axis] / per_pixel }
        });
        let longest = parts[0].abs().max(parts[1].abs());
        if longest.is_zero() {
            [0.0; 2]
        } else {
            [(&parts[0] / &longest).to_f64(), -(&parts[1] / &longest).to_f64()]
        }
    }

    fn region(&mut self, planes: &[HalfPlane]) {
        let region =
            planes.iter().fold(self.window.corners(), |polygon, plane| plane.clip(&polygon));
        let corners: Vec<Pixel> = region.iter().map(|point| self.pixel(point)).collect();
        if !corners.is_empty() {
            // The wide outline is what shows a region that is only a segment or a point.
            let style = format!("fill=\"{REGION}\" stroke=\"{REGION}\" stroke-linejoin=\"round\"");
            self.canvas.polygon(
                &corners,
                &format!(
                    "{style} stroke-width=\"{}\"",
                    if corners.len() < 3 || region[0] == region[2] { 12 } else { 1 }
                ),
            );
        }
    }

    /// Draws each boundary with short strokes on the side that it allows, and gives its label.
    fn boundaries(&mut self, planes: &[HalfPlane]) -> Vec<([Pixel; 2], String, &'static str)> {
        let mut labels = Vec::new();
        for plane in planes {
            let bounds = self.data.bounds_at(plane.position);
            let Some(chord) = self
                .window
                .chord(plane)
                .filter(|_| !(bounds.is_point() && plane.side == Side::Upper))
            else {
                continue;
            };
            let [from, to] = chord.map(|end| self.pixel(&end));
            let (colour, name) = match plane.position {
                Position::Row(row) => {
                    (CONSTRAINTS[row % CONSTRAINTS.len()], self.data.row_names().get(row))
                }
                Position::Column(_) => (BOUND, ""),
            };
            self.canvas.line([from, to], colour, "stroke-width=\"1.5\"");
            self.canvas.reserve([from, to]);
            for share in [0.04, 0.06, 0.94, 0.96].into_iter().filter(|_| !bounds.is_point()) {
                let foot = between(from, to, share);
                self.canvas.line(
                    [foot, towards(foot, self.direction(&plane.normal, true), -7.0)],
                    colour,
                    "",
                );
            }
            let relation = match plane.side {
                _ if bounds.is_point() => '=',
                Side::Lower => '≥',
                _ => '≤',
            };
            let name = if name.is_empty() || name.starts_with('#') {
                String::new()
            } else {
                format!("{name}: ")
            };
            let left = self.data.linear_text(&self.data.terms_at(plane.position), &Number::ZERO);
            let right = short(&plane.limit.negated_if(plane.side == Side::Lower));
            labels.push(([from, to], format!("{name}{left} {relation} {right}"), colour));
        }
        labels
    }

    fn path(&mut self, path: &[Point]) {
        for step in path.windows(2) {
            let (from, to) = (self.pixel(&step[0]), self.pixel(&step[1]));
            let ends = [from, towards(to, [from[0] - to[0], from[1] - to[1]], 5.0)];
            self.canvas.arrow(ends, PATH);
            self.canvas.reserve(ends);
        }
    }

    /// Marks the optimum, or where the ray starts, with the objective's level line and direction.
    fn answer(&mut self, point: &Point, ray: Option<&Point>) {
        let centre = self.pixel(point);
        let gradient =
            [0, 1].map(|axis| self.data.columns()[axis].cost.negated_if(!self.data.maximizes()));
        let level = HalfPlane {
            limit: geometry::dot(&gradient, point),
            normal: gradient,
            position: Position::Column(0),
            side: Side::Upper,
        };
        let mut arrows = Vec::new();
        if let Some(chord) = self.window.chord(&level) {
            let ends = chord.map(|end| self.pixel(&end));
            self.canvas.line(ends, OBJECTIVE, "stroke-dasharray=\"6 5\"");
            self.canvas.reserve(ends);
            arrows.push((
                towards(centre, self.direction(&level.normal, true), 56.0),
                "better",
                OBJECTIVE,
            ));
        }
        arrows.extend(
            ray.map(|ray| {
                (towards(centre, self.direction(ray, false), 130.0), "without end", PATH)
            }),
        );
        for &(tip, _, colour) in &arrows {
            self.canvas.arrow([centre, tip], colour);
            self.canvas.reserve([centre, tip]);
        }
        self.canvas.dot(centre, 6.5, if ray.is_some() { PATH } else { OBJECTIVE });
        self.canvas.label(&[centre], &point_text(point), INK);
        arrows.into_iter().for_each(|(tip, text, colour)| self.canvas.label(&[tip], text, colour));
    }
}

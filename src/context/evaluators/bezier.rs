//! Bézier curves and patches.

pub const MAX_ORDER: usize = 30;

/// A curve is a patch whose second order is 1.
#[derive(Clone, Debug)]
pub struct Patch {
    pub orders: [usize; 2],
    pub domains: [[f32; 2]; 2],
    /// The second parameter's index runs fastest.
    pub points: Vec<[f32; 4]>,
}

/// The Bernstein polynomials of one order at one place, and their derivatives.
struct Basis {
    values: [f32; MAX_ORDER],
    slopes: [f32; MAX_ORDER],
}

impl Basis {
    fn new(order: usize, t: f32) -> Self {
        let (mut values, mut slopes) = ([0.0; MAX_ORDER], [0.0; MAX_ORDER]);
        values[0] = 1.0;
        for degree in 1..order {
            let mut left = 0.0;
            for i in 0..=degree {
                let right = values[i];
                (values[i], slopes[i]) = (t * left + (1.0 - t) * right, degree as f32 * (left - right));
                left = right;
            }
        }
        Self { values, slopes }
    }
}

fn add_scaled(sum: &mut [f32; 4], point: [f32; 4], weight: f32) {
    *sum = std::array::from_fn(|i| sum[i] + point[i] * weight);
}

impl Patch {
    pub fn constant(point: [f32; 4]) -> Self {
        Self { orders: [1, 1], domains: [[0.0, 1.0]; 2], points: vec![point] }
    }

    /// The point, and its derivatives by the two parameters as scaled to [0, 1].
    pub fn evaluate(&self, at: [f32; 2]) -> [[f32; 4]; 3] {
        let [u, v] = [0, 1].map(|axis| {
            let [low, high] = self.domains[axis];
            Basis::new(self.orders[axis], (at[axis] - low) / (high - low))
        });
        let [mut point, mut by_u, mut by_v] = [[0.0; 4]; 3];
        for (i, row) in self.points.chunks(self.orders[1]).enumerate() {
            let [mut value, mut slope] = [[0.0; 4]; 2];
            for (j, &control) in row.iter().enumerate() {
                add_scaled(&mut value, control, v.values[j]);
                add_scaled(&mut slope, control, v.slopes[j]);
            }
            add_scaled(&mut point, value, u.values[i]);
            add_scaled(&mut by_u, value, u.slopes[i]);
            add_scaled(&mut by_v, slope, u.values[i]);
        }
        [point, by_u, by_v]
    }
}

/// The unit normal from the result of `Patch::evaluate`; zero where the patch is degenerate.
pub fn normal([point, by_u, by_v]: [[f32; 4]; 3], rational: bool) -> [f32; 4] {
    // The quotient rule, without the common denominator.
    let tangent = |slope: [f32; 4]| {
        [0, 1, 2].map(|i| f64::from(if rational { slope[i] * point[3] - slope[3] * point[i] } else { slope[i] }))
    };
    let (a, b) = (tangent(by_u), tangent(by_v));
    let [x, y, z] = [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
    let length = (x * x + y * y + z * z).sqrt();
    let scale = if length > 0.0 { 1.0 / length } else { 0.0 };
    [(x * scale) as f32, (y * scale) as f32, (z * scale) as f32, 1.0]
}

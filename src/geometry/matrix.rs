//! 4×4 matrices.

/// Four columns, as GL stores them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Matrix(pub [[f32; 4]; 4]);

impl Default for Matrix {
    fn default() -> Self {
        Self::IDENTITY
    }
}

impl Matrix {
    pub const IDENTITY: Self =
        Self([[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0], [0.0, 0.0, 0.0, 1.0]]);

    #[inline]
    pub fn transform(&self, v: [f32; 4]) -> [f32; 4] {
        let m = &self.0;
        std::array::from_fn(|row| m[0][row] * v[0] + m[1][row] * v[1] + m[2][row] * v[2] + m[3][row] * v[3])
    }

    /// The row vector `v` times this matrix, which is how planes are transformed.
    pub fn transform_row(&self, v: [f32; 4]) -> [f32; 4] {
        self.transposed().transform(v)
    }

    /// GL leaves the inverse of a singular matrix undefined; here it is the identity.
    pub fn inverse(&self) -> Self {
        let m = self.0.map(|column| column.map(f64::from));
        // The 2×2 minors of the first two columns, and of the last two.
        let minors = |a: [f64; 4], b: [f64; 4]| {
            [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)].map(|(i, j)| a[i] * b[j] - a[j] * b[i])
        };
        let (s, c) = (minors(m[0], m[1]), minors(m[2], m[3]));
        let determinant = s[0] * c[5] - s[1] * c[4] + s[2] * c[3] + s[3] * c[2] - s[4] * c[1] + s[5] * c[0];
        if !determinant.is_normal() {
            return Self::IDENTITY;
        }
        let cofactors = |v: [f64; 4], k: [f64; 6], scale: f64| {
            [
                v[1] * k[5] - v[2] * k[4] + v[3] * k[3],
                v[2] * k[2] - v[0] * k[5] - v[3] * k[1],
                v[0] * k[4] - v[1] * k[2] + v[3] * k[0],
                v[1] * k[1] - v[0] * k[3] - v[2] * k[0],
            ]
            .map(|cofactor| (cofactor * scale) as f32)
        };
        let r = 1.0 / determinant;
        Self([cofactors(m[1], c, r), cofactors(m[0], c, -r), cofactors(m[3], s, r), cofactors(m[2], s, -r)])
            .transposed()
    }

    pub fn transposed(&self) -> Self {
        Self(std::array::from_fn(|column| std::array::from_fn(|row| self.0[row][column])))
    }
}

impl std::ops::Mul for &Matrix {
    type Output = Matrix;

    #[inline]
    fn mul(self, right: Self) -> Matrix {
        Matrix(std::array::from_fn(|column| self.transform(right.0[column])))
    }
}

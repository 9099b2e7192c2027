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

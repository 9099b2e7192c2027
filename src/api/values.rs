//! The answer to a query, before it is converted to the caller's type (OpenGL 1.5, section 6.1.2).

use super::Token;
use smallvec::SmallVec;

#[derive(Clone, Debug, PartialEq)]
pub struct Values {
    numbers: SmallVec<[f64; 16]>,
    meaning: Meaning,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Meaning {
    Number,
    /// Colours, normals and depths span the whole integer range when read as integers.
    Normalized,
    /// It keeps its bits when read as a GLint.
    Mask,
}

impl Values {
    pub fn numbers<T: Into<f64>>(numbers: impl IntoIterator<Item = T>) -> Self {
        Self { numbers: numbers.into_iter().map(Into::into).collect(), meaning: Meaning::Number }
    }

    pub fn normalized<T: Into<f64>>(numbers: impl IntoIterator<Item = T>) -> Self {
        Self { meaning: Meaning::Normalized, ..Self::numbers(numbers) }
    }

    /// One number or boolean.
    pub fn one(number: impl Into<f64>) -> Self {
        Self { numbers: SmallVec::from_slice(&[number.into()]), meaning: Meaning::Number }
    }

    pub fn count(count: usize) -> Self {
        Self::one(count as f64)
    }

    pub fn token(value: impl Token) -> Self {
        Self::one(value.token())
    }

    pub fn mask(bits: u32) -> Self {
        Self { meaning: Meaning::Mask, ..Self::one(bits) }
    }

    pub fn floats(&self) -> impl Iterator<Item = f64> {
        self.numbers.iter().copied()
    }

    pub fn integers(&self) -> impl Iterator<Item = i64> {
        let scale = |c: f64| ((4294967295.0 * c.clamp(-1.0, 1.0) - 1.0) / 2.0) as i64;
        self.floats().map(
            move |number| if self.meaning == Meaning::Normalized { scale(number) } else { libm::round(number) as i64 },
        )
    }

    pub fn ints(&self) -> impl Iterator<Item = i32> {
        let clamp = |number: i64| number.clamp(i32::MIN.into(), i32::MAX.into());
        self.integers().map(move |number| if self.meaning == Meaning::Mask { number } else { clamp(number) } as i32)
    }
}

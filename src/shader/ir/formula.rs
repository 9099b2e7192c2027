//! A short way to write nests of operations.

/// `formula!(builder, (Add (Multiply x x) 1.0))` builds a nest of operations. A block is a Rust expression.
macro_rules! formula {
    ($b:expr, (Select $condition:tt $yes:tt $no:tt)) => {{
        let (condition, yes, no) = (formula!($b, $condition), formula!($b, $yes), formula!($b, $no));
        $b.select(condition, yes, no)
    }};
    ($b:expr, (Abs $x:tt)) => { formula!($b, (And $x {$b.constant(0x7fff_ffff)})) };
    ($b:expr, (Bits $bits:expr)) => { $b.constant($bits) };
    ($b:expr, (Negate $x:tt)) => { formula!($b, (Xor $x {$b.float(-0.0)})) };
    ($b:expr, ($op:ident $x:tt)) => {{
        let x = formula!($b, $x);
        $b.unary(Op::$op, x)
    }};
    ($b:expr, ($op:ident $x:tt $y:tt)) => {{
        let (x, y) = (formula!($b, $x), formula!($b, $y));
        $b.binary(Op::$op, x, y)
    }};
    ($b:expr, $number:literal) => { $b.float($number) };
    ($b:expr, [$number:expr]) => { $b.float($number) };
    ($b:expr, {$value:expr}) => { $value };
    ($b:expr, $value:ident) => { $value };
}

pub(in crate::shader) use formula;

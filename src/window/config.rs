//! The combinations of buffers that GLX and EGL offer, and how a program's wishes select among them.

use crate::context::Visual;

/// Every combination for one colour model. The first has every buffer but the multisampled one.
pub fn visuals(indexed: bool) -> impl Iterator<Item = Visual> {
    let combination = move |bits: u32| {
        let [alpha, accum, double_buffered, stencil, depth, plain] = std::array::from_fn(|bit| bits >> bit & 1 == 0);
        Visual { double_buffered, alpha, depth, stencil, accum, multisampled: !plain, indexed }
    };
    let exists = |v: &Visual| (v.depth || !v.stencil) && !(v.indexed && (v.alpha || v.accum || v.multisampled));
    (0..64).map(combination).filter(exists)
}

/// How a config's attribute is compared with the value that was asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Criterion {
    Exact,
    AtLeast,
    Mask,
    Ignored,
}

/// GLX_DONT_CARE and EGL_DONT_CARE.
pub const DONT_CARE: i32 = -1;

/// An attribute's name, its criterion and the value that is asked for.
pub type Wish = (i32, Criterion, i32);

pub struct Wishes(Vec<Wish>);

impl Wishes {
    /// None if `given` has a name that `defaults` lacks.
    pub fn new(defaults: &[Wish], given: &[(i32, i32)]) -> Option<Self> {
        let mut wishes = defaults.to_vec();
        for &(name, value) in given {
            wishes.iter_mut().find(|wish| wish.0 == name)?.2 = value;
        }
        Some(Self(wishes))
    }

    pub fn value(&self, name: i32) -> i32 {
        self.0.iter().find(|wish| wish.0 == name).map_or(DONT_CARE, |wish| wish.2)
    }

    /// `id` names the attribute that overrides all others.
    pub fn are_met_by(&self, id: i32, attribute: impl Fn(i32) -> i32) -> bool {
        if self.value(id) != DONT_CARE {
            return self.value(id) == attribute(id);
        }
        self.0.iter().filter(|wish| wish.2 != DONT_CARE).all(|&(name, criterion, value)| match criterion {
            Criterion::Exact => attribute(name) == value,
            Criterion::AtLeast => attribute(name) >= value,
            Criterion::Mask => attribute(name) & value == value,
            Criterion::Ignored => true,
        })
    }

    /// The bits that a config has of those components that were asked for.
    pub fn wanted_bits(&self, components: &[i32], attribute: impl Fn(i32) -> i32) -> i32 {
        components.iter().filter(|&&name| self.value(name) > 0).map(|&name| attribute(name)).sum()
    }
}

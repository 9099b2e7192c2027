//! Which version and extensions a context has.

pub use generated::Feature;
use generated::{FEATURES, OWNER_SETS, TOKEN_OWNERS};

#[allow(non_camel_case_types, clippy::upper_case_acronyms)]
mod generated {
    use super::Features;
    include!(concat!(env!("OUT_DIR"), "/features.rs"));
}

const WORDS: usize = 3;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Features([u64; WORDS]);

impl Features {
    pub const fn of(features: &[Feature]) -> Self {
        let (mut words, mut i) = ([0; WORDS], 0);
        while i < features.len() {
            words[features[i] as usize / 64] |= 1 << (features[i] as usize % 64);
            i += 1;
        }
        Self(words)
    }

    #[inline]
    pub fn overlaps(self, other: Self) -> bool {
        (0..WORDS).fold(0, |common, i| common | self.0[i] & other.0[i]) != 0
    }

    #[inline]
    pub fn contains(self, feature: Feature) -> bool {
        self.overlaps(Self::of(&[feature]))
    }

    pub fn union(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] | other.0[i]))
    }

    pub(super) fn iter(self) -> impl Iterator<Item = Feature> {
        Feature::all().filter(move |&feature| self.contains(feature))
    }

    /// These features, those that they include, and so on.
    pub(super) fn with_included(self) -> Self {
        let wider = self.iter().fold(self, |all, feature| all.union(FEATURES[feature as usize].2));
        if wider == self { self } else { wider.with_included() }
    }
}

impl FromIterator<Feature> for Features {
    fn from_iter<I: IntoIterator<Item = Feature>>(features: I) -> Self {
        features.into_iter().fold(Self::default(), |all, feature| all.union(Self::of(&[feature])))
    }
}

impl Feature {
    pub(super) fn all() -> impl Iterator<Item = Self> {
        FEATURES.iter().map(|row| row.0)
    }

    pub(super) fn name(self) -> &'static str {
        FEATURES[self as usize].1
    }

    pub(super) fn is_for_es(self) -> bool {
        self.name().starts_with("GL_ES_")
            || self.name().starts_with("GL_OES_")
            || matches!(
                self,
                Self::APPLE_clip_distance
                    | Self::EXT_discard_framebuffer
                    | Self::EXT_draw_buffers
                    | Self::EXT_unpack_subimage
            )
            || self.needs_es3()
    }

    pub(super) fn needs_es3(self) -> bool {
        matches!(self, Self::EXT_color_buffer_float | Self::EXT_float_blend)
    }

    pub(super) fn is_extension(self) -> bool {
        !self.name().contains("VERSION_")
    }
}

/// What the boundary knows of an entry point.
pub struct Command {
    pub name: &'static str,
    /// The features that bring it.
    pub owners: Features,
    pub legal_in_primitive: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Version {
    Desktop(u8, u8),
    Es(u8, u8),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Profile {
    version: Version,
    advertised: Features,
    /// What is advertised, and what its extensions include: an extension's other names bring the same tokens.
    vocabulary: Features,
    /// What is advertised, and all that it includes.
    behaviours: Features,
    /// False when every desktop feature is there, so that no token needs to be looked up.
    narrowed: bool,
}

impl Profile {
    /// `advertised` holds the features of the version itself, too.
    pub(super) fn new(version: Version, advertised: Features) -> Self {
        let extensions: Features = advertised.iter().filter(|feature| feature.is_extension()).collect();
        let is_desktop = |feature: &Feature| !feature.is_for_es();
        Self {
            version,
            advertised,
            vocabulary: advertised.union(extensions.with_included()),
            behaviours: advertised.with_included(),
            narrowed: advertised != Feature::all().filter(is_desktop).collect(),
        }
    }

    pub fn version(&self) -> Version {
        self.version
    }

    /// The whole desktop profile also accepts a few things that only later versions of OpenGL allow, because programs
    /// written on today's drivers rely on them. A narrowed one keeps to its own version's rules.
    pub fn is_narrowed(&self) -> bool {
        self.narrowed
    }

    pub fn is_es(&self) -> bool {
        matches!(self.version, Version::Es(..))
    }

    /// Whether the context behaves as `feature` says, under that name or another.
    #[inline]
    pub fn has(&self, feature: Feature) -> bool {
        self.behaviours.contains(feature)
    }

    #[inline]
    pub fn offers(&self, command: &Command) -> bool {
        self.advertised.overlaps(command.owners)
    }

    /// False for a token that only features outside this context bring.
    #[inline]
    pub fn knows(&self, token: u32) -> bool {
        !self.narrowed || self.brings(token)
    }

    fn brings(&self, token: u32) -> bool {
        let row = TOKEN_OWNERS.binary_search_by_key(&token, |row| row.0);
        row.is_ok_and(|row| self.vocabulary.overlaps(OWNER_SETS[usize::from(TOKEN_OWNERS[row].1)]))
    }

    pub fn extension_names(&self) -> impl Iterator<Item = &'static str> {
        self.advertised.iter().filter(|feature| feature.is_extension()).map(Feature::name)
    }
}

//! Builds a context's profile from the version and extensions that were asked for.

use super::{Feature, Features, Profile, Version, setting};
use once_cell::sync::Lazy;

/// Each version's name in settings, and the feature that it adds to those before it in its family.
const VERSIONS: [(&str, Version, &[Feature]); 10] = [
    ("1.0", Version::Desktop(1, 0), &[Feature::VERSION_1_0]),
    ("1.1", Version::Desktop(1, 1), &[Feature::VERSION_1_1]),
    ("1.2", Version::Desktop(1, 2), &[Feature::VERSION_1_2]),
    ("1.3", Version::Desktop(1, 3), &[Feature::VERSION_1_3]),
    ("1.4", Version::Desktop(1, 4), &[Feature::VERSION_1_4]),
    ("1.5", Version::Desktop(1, 5), &[Feature::VERSION_1_5]),
    ("2.0", Version::Desktop(2, 0), &[Feature::VERSION_2_0]),
    ("2.1", Version::Desktop(2, 1), &[Feature::VERSION_2_1]),
    ("es2.0", Version::Es(2, 0), &[Feature::ES_VERSION_2_0]),
    ("es3.0", Version::Es(3, 0), &[Feature::ES_VERSION_2_0, Feature::ES_VERSION_3_0]),
];

const HIGHEST: Version = Version::Desktop(2, 1);

/// What OpenGL ES has beside the OES extensions.
const SHARED_WITH_ES: Features = Features::of(&[
    Feature::EXT_blend_minmax,
    Feature::EXT_texture_compression_s3tc,
    Feature::EXT_texture_filter_anisotropic,
    Feature::KHR_debug,
]);

const OF_SHADERS: Features = Features::of(&[
    Feature::ARB_draw_buffers,
    Feature::ARB_fragment_program,
    Feature::ARB_fragment_program_shadow,
    Feature::ARB_fragment_shader,
    Feature::ARB_shader_objects,
    Feature::ARB_shader_texture_lod,
    Feature::ARB_shading_language_100,
    Feature::ARB_vertex_program,
    Feature::ARB_vertex_shader,
]);

/// The extensions of a workstation driver for OpenGL 1.2.
const EXTENSIONS_OF_1_2: Features = Features::of(&[
    Feature::ARB_imaging,
    Feature::ARB_multitexture,
    Feature::EXT_422_pixels,
    Feature::EXT_bgra,
    Feature::EXT_color_matrix,
    Feature::EXT_color_table,
    Feature::EXT_convolution,
    Feature::EXT_packed_pixels,
    Feature::I3D_argb,
    Feature::I3D_color_clamp,
    Feature::INGR_color_clamp,
    Feature::SGI_color_matrix,
    Feature::SGI_color_table,
]);

impl Version {
    pub fn parse(text: &str) -> Option<Self> {
        VERSIONS.iter().find(|row| row.0.eq_ignore_ascii_case(text)).map(|row| row.1)
    }

    /// Whether Khronos has defined a desktop version with these numbers.
    pub fn is_published((major, minor): (i32, i32)) -> bool {
        [(1, 5), (2, 1), (3, 3), (4, 6)].iter().any(|&(known, last)| major == known && (0..=last).contains(&minor))
    }

    /// Whether a program that asks for this desktop version can have ours instead.
    pub fn covers(self, asked: (i32, i32)) -> bool {
        matches!(self, Self::Desktop(major, minor) if asked <= (major.into(), minor.into()))
    }

    fn features(self) -> Features {
        let is_part = |part: Version| match (part, self) {
            (Self::Desktop(a, b), Self::Desktop(major, minor)) => (a, b) <= (major, minor),
            _ => part == self,
        };
        VERSIONS.iter().filter(|row| is_part(row.1)).flat_map(|row| row.2).copied().collect()
    }

    fn default_extensions(self) -> Features {
        match self {
            Self::Desktop(2, _) => every_extension(),
            Self::Desktop(1, 5) => every_extension().iter().filter(|&feature| !OF_SHADERS.contains(feature)).collect(),
            Self::Es(major, _) => {
                let own = Feature::all().filter(|feature| feature.is_extension() && feature.is_for_es());
                SHARED_WITH_ES.union(own.filter(|feature| major >= 3 || !feature.needs_es3()).collect())
            }
            Self::Desktop(1, 0 | 1) => Features::default(),
            Self::Desktop(1, 2) => EXTENSIONS_OF_1_2,
            // Drivers went on listing the extensions that had become part of their version.
            Self::Desktop(..) => EXTENSIONS_OF_1_2.union(self.features().with_included()),
        }
    }
}

/// Of desktop OpenGL.
fn every_extension() -> Features {
    Feature::all().filter(|feature| feature.is_extension() && !feature.is_for_es()).collect()
}

/// Extensions to add (true) or remove, in order.
#[derive(Clone, Debug, Default)]
pub struct ExtensionEdits(Vec<(bool, Features)>);

impl ExtensionEdits {
    /// Reads a list like "-all +GL_EXT_abgr". The error is the first word that names no extension of ours.
    pub fn parse(text: &str) -> Result<Self, &str> {
        let edit = |word: &str| {
            let name = word.strip_prefix(['+', '-']).unwrap_or(word);
            let named = match name {
                "all" => every_extension(),
                _ => Features::of(&[every_extension().iter().find(|feature| feature.name() == name)?]),
            };
            Some((!word.starts_with('-'), named))
        };
        let words = text.split(|c: char| c == ',' || c.is_whitespace()).filter(|word| !word.is_empty());
        words.map(|word| edit(word).ok_or(word)).collect::<Result<_, _>>().map(Self)
    }

    fn apply(&self, extensions: Features) -> Features {
        self.0.iter().fold(extensions, |all, &(adds, named)| match adds {
            true => all.union(named),
            false => all.iter().filter(|&feature| !named.contains(feature)).collect(),
        })
    }
}

impl Profile {
    /// FERROGL_VERSION and FERROGL_EXTENSIONS stand in for what is not given. The edits are for desktop versions only.
    pub fn narrowed(version: Option<Version>, edits: Option<&ExtensionEdits>) -> Self {
        static VERSION: Lazy<Option<Version>> = Lazy::new(|| {
            let desktop = |text: &str| Version::parse(text).filter(|version| matches!(version, Version::Desktop(..)));
            setting("FERROGL_VERSION", "a version from 1.0 to 2.1", desktop)
        });
        static EDITS: Lazy<ExtensionEdits> = Lazy::new(|| {
            let expected = "names that `ferrogl info` lists, or all, each after + or -";
            setting("FERROGL_EXTENSIONS", expected, |text| ExtensionEdits::parse(text).ok()).unwrap_or_default()
        });
        let version = version.or_else(|| *VERSION).unwrap_or(HIGHEST);
        let extensions = match version {
            Version::Desktop(..) => edits.unwrap_or_else(|| &EDITS).apply(version.default_extensions()),
            Version::Es(..) => version.default_extensions(),
        };
        Self::new(version, version.features().union(extensions))
    }

    /// What a program gets that asks a window system for a version of OpenGL ES: the newest, which is compatible.
    pub fn for_es(asked: (i32, i32)) -> Option<Self> {
        static NEWEST: Lazy<u8> = Lazy::new(|| {
            let major = |text: &str| [("2.0", 2), ("3.0", 3)].iter().find(|row| row.0 == text).map(|row| row.1);
            setting("FERROGL_ES_VERSION", "2.0 or 3.0", major).unwrap_or(3)
        });
        let is_covered = (2..=i32::from(*NEWEST)).contains(&asked.0) && asked.1 == 0;
        is_covered.then(|| Self::narrowed(Some(Version::Es(*NEWEST, 0)), None))
    }

    /// What a context has unless the program narrows it.
    pub fn from_settings() -> Self {
        Self::narrowed(None, None)
    }
}

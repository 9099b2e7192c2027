//! Reads any bytes as a sequence of calls to the C entry points. `fuzz/` runs it under libFuzzer, and a test here on
//! seeded bytes.

mod arena;
mod commands;
mod input;
mod learning;
mod shaders;

use super::current::{self, Owner};
use crate::api::{Address, ClientMemory, Profile, Version, gl};
use crate::context::{Context, Surface, Visual};
use arena::ARENA;
use commands::{Command, Scalar};
use input::Input;
use once_cell::sync::Lazy;
use parking_lot::Mutex;
use std::collections::BTreeMap;
use std::sync::Arc;

/// How many times as often as any other these families are chosen, since little is drawn without them.
const FAVOURITES: [(&str, usize); 12] = [
    ("glEnable", 40),
    ("glTexImage2D", 10),
    ("glTexParameter", 10),
    ("glTexEn", 6),
    ("glEnableClientState", 6),
    ("glVertexPointer", 4),
    ("glDrawArray", 4),
    ("glDrawElement", 4),
    ("glBindBuffer", 4),
    ("glBufferData", 4),
    ("glCallList", 3),
    ("glReadPixel", 3),
];

struct Vocabulary {
    tokens: Vec<u32>,
    families: BTreeMap<&'static str, Vec<Command>>,
    menu: Vec<&'static str>,
}

static VOCABULARY: Lazy<Vocabulary> = Lazy::new(|| {
    let (tokens, mut families) = (commands::tokens(), commands::families());
    families.values_mut().for_each(|family| learning::learn(family, &tokens));
    families.retain(|_, family| !family.is_empty());
    let favourites = FAVOURITES.iter().flat_map(|&(family, weight)| std::iter::repeat_n(family, weight));
    Vocabulary { menu: families.keys().copied().chain(favourites).collect(), tokens, families }
});

unsafe extern "C" {
    safe fn glBegin(mode: u32);
    safe fn glColor4d(r: f64, g: f64, b: f64, a: f64);
    safe fn glEnable(capability: u32);
    safe fn glEnd();
    safe fn glEndList();
    safe fn glGetError() -> u32;
    safe fn glMultiTexCoord4d(unit: u32, s: f64, t: f64, r: f64, q: f64);
    safe fn glTexParameteri(target: u32, name: u32, value: u32);
    safe fn glVertex4d(x: f64, y: f64, z: f64, w: f64);
}

struct Fuzzer;

impl Owner for Fuzzer {}

fn random_numbers(seed: u64) -> impl Iterator<Item = u32> {
    let step = |state: &u64| Some(state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407));
    std::iter::successors(Some(seed), step).skip(2).map(|state| (state >> 33) as u32)
}

/// Runs `body` in a new context.
fn in_context<R>(profile: Profile, visual: Visual, body: impl FnOnce() -> R) -> R {
    let surface = Surface::new(visual, [75, 41], None).expect("the size is within the limit");
    let context = Arc::new(Mutex::new(Context::new(profile, visual, &*ARENA, Arc::default())));
    assert!(current::bind(&context, Fuzzer));
    current::with(|gl| gl.bind_surfaces(surface.clone(), surface));
    let result = body();
    current::release();
    result
}

/// Shows the calls of an input that is being looked into.
fn trace(call: std::fmt::Arguments) {
    static TRACES: Lazy<bool> = Lazy::new(|| crate::api::switch("FUZZ_TRACE"));
    if *TRACES {
        eprintln!("{call}");
    }
}

fn draw(input: &mut Input) {
    let shape = input.byte();
    glBegin(shape as u32 % 10);
    for _ in 0..3 + shape / 50 {
        let [a, b, x, y, z] = std::array::from_fn(|_| input.float());
        trace(format_args!("vertex of shape {shape}: {:?}", [a, b, x, y, z]));
        glColor4d(a, b, x, y);
        glMultiTexCoord4d(gl::TEXTURE0, b, a, z, 1.0);
        glVertex4d(x, y, z / 2.0, if shape.is_multiple_of(4) { a } else { 1.0 });
    }
    glEnd();
}

fn is_slow_count(count: i32) -> bool {
    (1024..=1 << 28).contains(&count)
}

fn shorten_draws(counts: Address, draws: usize) {
    for count in ARENA.bytes_mut(counts, 4 * draws).unwrap_or_default().as_chunks_mut().0 {
        if is_slow_count(i32::from_ne_bytes(*count)) {
            *count = 64i32.to_ne_bytes();
        }
    }
}

fn call(command: &Command, input: &mut Input) {
    let mut arguments: Vec<u64> = command.parameters.iter().map(|parameter| input.argument(parameter)).collect();
    if command.name.starts_with("glGen") && command.parameters[0].name == "n" {
        // The names have to fit in the arena.
        arguments[0] = (arguments[0] as i32).min(4096) as u64;
    }
    if command.name.starts_with("glEvalMesh") {
        // A mesh that is large but allowed only takes time.
        arguments[1..]
            .iter_mut()
            .filter(|end| (32..1 << 24).contains(&(**end as i32).unsigned_abs()))
            .for_each(|end| *end = 9);
    }
    // So does a draw of millions of vertices, above all with a shader that loops.
    if let Some(place) = command.parameters.iter().position(|parameter| parameter.name == "count") {
        if command.name.starts_with("glDraw") && is_slow_count(arguments[place] as i32) {
            arguments[place] = 1024;
        } else if command.name.starts_with("glMultiDraw") {
            shorten_draws(Address(arguments[place] as usize), arguments[arguments.len() - 1] as u32 as usize);
        }
    }
    // SAFETY: pointers are null or in the arena, and the context refuses to follow them out of it.
    let try_with = |arguments: &[u64]| unsafe { command.call(arguments) };
    trace(format_args!("{}{arguments:x?}", command.name));
    try_with(&arguments);

    // Which tokens `param` takes depends on `pname`, so they are searched for.
    let is_token_as_int =
        |p: &commands::Parameter| p.name == "param" && p.scalar == Scalar::Integer(4) && !p.is_pointer;
    if command.parameters.last().is_some_and(is_token_as_int) && glGetError() == gl::INVALID_ENUM {
        let (last, start) = (arguments.len() - 1, input.byte() * input.tokens.len() / 256);
        input.tokens[start..].iter().chain(&input.tokens[..start]).any(|&token| {
            arguments[last] = token.into();
            try_with(&arguments);
            glGetError() != gl::INVALID_ENUM
        });
    }
    glGetError();
}

/// A panic that the boundary catches still runs the panic hook, which is how both callers notice it.
pub fn run_calls(bytes: &[u8]) {
    let Vocabulary { tokens, families, menu } = &*VOCABULARY;
    let mut input = Input { bytes, tokens };
    let [multisampled, double_buffered, no_alpha, no_depth, rare, rarer] = {
        let bits = input.byte();
        std::array::from_fn(|bit| bits >> bit & 1 == 1)
    };
    let version = input.pick(&["es3.0", "1.1", "1.2", "1.5", "es2.0", "2.1", "2.1", "2.1", "2.1", "2.1"]);
    let profile = Profile::narrowed(Version::parse(version), None);
    let indexed = rare && rarer && no_alpha && !multisampled && !profile.is_es();
    let (alpha, depth) = (!no_alpha, !(no_depth && rare));
    let visual = Visual { double_buffered, alpha, depth, stencil: depth, accum: !indexed, multisampled, indexed };
    ARENA.reset();
    trace(format_args!("version {version}, {visual:?}"));
    in_context(profile, visual, || {
        if rarer {
            glTexParameteri(gl::TEXTURE_2D, gl::TEXTURE_MIN_FILTER, gl::LINEAR);
            glEnable(gl::TEXTURE_2D);
        }
        while !input.bytes.is_empty() {
            match input.byte() {
                ..200 => {
                    let family = &families[input.pick(menu)];
                    call(input.pick(family), &mut input);
                }
                200..204 => shaders::use_variation(&mut input),
                204..236 => draw(&mut input),
                236..250 => glEnd(),
                _ => glEndList(),
            }
        }
    });
}

#[test]
fn seeded_call_sequences_do_not_panic() {
    static PANICS: std::sync::atomic::AtomicUsize = std::sync::atomic::AtomicUsize::new(0);
    let hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        PANICS.fetch_add(1, std::sync::atomic::Ordering::Relaxed);
        hook(panic);
    }));
    for seed in 0..crate::api::setting("FUZZ_SEEDS", "a number", |text| text.parse().ok()).unwrap_or(400) {
        run_calls(&random_numbers(seed).take(1500).map(|bits| bits as u8).collect::<Vec<_>>());
        assert_eq!(PANICS.load(std::sync::atomic::Ordering::Relaxed), 0, "seed {seed}");
    }
}

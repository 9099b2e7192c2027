//! Query objects (OpenGL 1.5, sections 4.1.7 and 6.1.12; OpenGL ES 3.0, section 2.14).

use super::{Context, Names};
use crate::api::{Address, GlResult, Name, Pname, Token, Values, fail, gl, require, token_enum};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// Results saturate at what a GLuint holds.
const COUNTER_BITS: u32 = 32;

token_enum! {
    pub enum QueryTarget {
        SamplesPassed = SAMPLES_PASSED,
        AnySamples = ANY_SAMPLES_PASSED,
        AnySamplesConservative = ANY_SAMPLES_PASSED_CONSERVATIVE,
        PrimitivesWritten = TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN,
    }
}

impl QueryTarget {
    /// Its place in `Queries::active`. Only one occlusion query of any kind can be active.
    fn slot(self) -> usize {
        usize::from(self == Self::PrimitivesWritten)
    }
}

#[derive(Clone)]
pub struct Query {
    name: u32,
    target: QueryTarget,
    counter: Arc<AtomicU64>,
}

#[derive(Default)]
pub struct Queries {
    pub objects: Names<Query>,
    active: [Option<Query>; 2],
}

impl Queries {
    fn active(&self, target: QueryTarget) -> Option<&Query> {
        self.active[target.slot()].as_ref().filter(|query| query.target == target)
    }

    fn is_active(&self, query: &Query) -> bool {
        self.active(query.target).is_some_and(|active| Arc::ptr_eq(&active.counter, &query.counter))
    }
}

impl Context {
    pub fn gen_queries(&mut self, count: usize) -> GlResult<Vec<u32>> {
        self.queries.objects.generate(count)
    }

    pub fn is_query(&mut self, name: u32) -> bool {
        self.queries.objects.get(name).is_some()
    }

    pub fn delete_queries(&mut self, count: usize, names: Address) -> GlResult {
        for name in self.client.read::<u32>(names, count)? {
            // In OpenGL ES an active query outlives its name.
            let deleted = self.queries.objects.remove(name).filter(|_| !self.profile.is_es());
            if let Some(query) = deleted.filter(|query| self.queries.is_active(query)) {
                self.end_query(query.target)?;
            }
        }
        Ok(())
    }

    pub fn begin_query(&mut self, target: QueryTarget, name: u32) -> GlResult {
        let Queries { objects, active } = &mut self.queries;
        if let Some(other) = &active[target.slot()] {
            return fail!(InvalidOperation, "query {} is still active", other.name);
        }
        require!(name != 0, InvalidOperation, "0 is not a query's name");
        let exists = objects.is_reserved(name) || !self.profile.is_es();
        require!(exists, InvalidOperation, "{name} is not from glGenQueries");
        // A new counter, since queued draws may still add to the old one.
        let query = Query { name, target, counter: Arc::default() };
        let object = objects.get_or_create(name, || query.clone());
        require!(object.target == target, InvalidOperation, "query {name} is of type {}", Name(object.target.token()));
        *object = query.clone();
        if target != QueryTarget::PrimitivesWritten {
            *self.state.samples_passed.edit() = Some(query.counter.clone());
        }
        active[target.slot()] = Some(query);
        Ok(())
    }

    pub fn end_query(&mut self, target: QueryTarget) -> GlResult {
        require!(self.queries.active(target).is_some(), InvalidOperation, "no query is active");
        self.queries.active[target.slot()] = None;
        if target != QueryTarget::PrimitivesWritten {
            *self.state.samples_passed.edit() = None;
        }
        Ok(())
    }

    pub(super) fn count_written_primitives(&self, count: usize) {
        if let Some(query) = self.queries.active(QueryTarget::PrimitivesWritten) {
            query.counter.fetch_add(count as u64, Ordering::Relaxed);
        }
    }

    pub fn get_query(&mut self, target: QueryTarget, pname: Pname) -> GlResult<Values> {
        match pname.0 {
            gl::CURRENT_QUERY => Ok(Values::one(self.queries.active(target).map_or(0, |query| query.name))),
            gl::QUERY_COUNTER_BITS => Ok(Values::one(COUNTER_BITS)),
            _ => pname.unknown(),
        }
    }

    pub fn get_query_object(&mut self, name: u32, pname: Pname) -> GlResult<Values> {
        let Some(query) = self.queries.objects.get(name).cloned() else {
            return fail!(InvalidOperation, "{name} is not a query that has been begun");
        };
        require!(!self.queries.is_active(&query), InvalidOperation, "query {name} is still active");
        match pname.0 {
            gl::QUERY_RESULT => {
                if query.target != QueryTarget::PrimitivesWritten {
                    self.finish_drawing();
                }
                let count = query.counter.load(Ordering::Acquire);
                let is_boolean = matches!(query.target, QueryTarget::AnySamples | QueryTarget::AnySamplesConservative);
                Ok(if is_boolean { Values::one(count > 0) } else { Values::one(count as f64) })
            }
            // Reading the result does whatever drawing is left, so there is never a reason to ask again.
            gl::QUERY_RESULT_AVAILABLE => Ok(Values::one(true)),
            _ => pname.unknown(),
        }
    }
}

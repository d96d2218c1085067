//! Compares two graphs by meaning: not by numbering, key order, sharing, form or mutability.

use std::collections::{HashMap, VecDeque};
use std::fmt;
use std::hash::{BuildHasher, RandomState};

use docarc_codec::{Limits, Result};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::graph::{Graph, Id, Shape, Value};
use crate::load::UNREFERENCED;
use crate::show::{describe, push_escaped};

/// How many levels the fingerprints see that line up lists, and that match the members of sets.
const NEAR: usize = 3;
const FAR: usize = 12;
const LONGEST_PATH: usize = 64;

/// One place where two archives differ.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// The value's path in the second archive, or in the first if it was removed.
    pub path: String,
    /// The line of the value in the first archive, unless it was added.
    pub old: Option<String>,
    /// The line of the value in the second archive, unless it was removed.
    pub new: Option<String>,
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut path = String::new();
        push_escaped(&mut path, &self.path);
        match (&self.old, &self.new) {
            (Some(old), Some(new)) => write!(f, "~ {path}: {old} → {new}"),
            (Some(old), None) => write!(f, "- {path}: {old}"),
            (None, new) => write!(f, "+ {path}: {}", new.as_deref().unwrap_or_default()),
        }
    }
}

/// The differences, nearest the top first. An object that several paths lead to is reported once.
pub fn diff(old: &Graph, new: &Graph, limits: &Limits) -> Result<Vec<Difference>> {
    let hasher = RandomState::new();
    let sides = [Side::new(old, &hasher)?, Side::new(new, &hasher)?];
    let mut walk = Walk { sides: &sides, pairs: Vec::new(), seen: FxHashSet::default(), found: Vec::new(), size: 0 };
    walk.compare([old.root(), new.root()], None)?;
    let (mut next, mut work) = (0, 0);
    while let Some(&Pair { ids, .. }) = walk.pairs.get(next) {
        // Cycles of different lengths pair each object with many others.
        work += old.edges(ids[0]).len() + new.edges(ids[1]).len();
        limits.check_expansion(work.saturating_sub((old.weight() + new.weight()) / 8) as u64)?;
        for positions in walk.align(ids) {
            walk.children(next, positions)?;
        }
        next += 1;
    }
    Ok(walk.found)
}

struct Side<'a> {
    graph: &'a Graph,
    /// For each value, a hash of what it is, without its children.
    own: Vec<u64>,
    near: Vec<u64>,
    far: Vec<u64>,
    /// For each name, its hash.
    names: Vec<u64>,
}

impl<'a> Side<'a> {
    fn new(graph: &'a Graph, hasher: &RandomState) -> Result<Self> {
        let names: Vec<u64> = graph.names().map(|name| hasher.hash_one(name)).collect();
        let classes: FxHashMap<*const u8, u64> = graph.names().map(str::as_ptr).zip(names.iter().copied()).collect();
        graph.check_output(graph.ids_from(0).map(|id| graph.byte_len(id)).sum())?;
        let own: Vec<u64> = graph.ids_from(0).map(|id| hasher.hash_one(Essence::of(graph, id, &classes))).collect();
        let mut side = Self { graph, near: own.clone(), far: own.clone(), own, names };
        for round in 1..=FAR {
            side.far = graph.ids_from(0).map(|id| side.deepen(id)).collect();
            if round == NEAR {
                side.near.clone_from(&side.far);
            }
        }
        Ok(side)
    }

    /// A value's fingerprint, one level deeper than its children's.
    fn deepen(&self, id: Id) -> u64 {
        let is_ordered = self.graph.value(id) == Value::Container(Shape::Array);
        (0..).zip(self.graph.edges(id)).fold(self.own[id.index()], |sum, (position, edge)| {
            let label =
                if is_ordered { position } else { self.names.get(edge.key.index()).copied().unwrap_or_default() };
            let mixed = u128::from(self.far[edge.value.index()] ^ label.rotate_left(29)) * 0x9E37_79B9_7F4A_7C15;
            sum.wrapping_add((mixed >> 64) as u64 ^ mixed as u64)
        })
    }

    fn prints(&self, id: Id, table: &[u64]) -> Vec<u64> {
        self.graph.children(id).map(|child| table[child.index()]).collect()
    }
}

/// What must be equal in two values, apart from their children.
#[derive(Hash)]
enum Essence<'a> {
    Null,
    Bool(bool),
    Integer(i128),
    Real(u64),
    Date(u64),
    String(&'a str),
    Data(&'a [u8]),
    Archive,
    Uid(u64),
    Container(Shape, Option<u64>),
}

impl<'a> Essence<'a> {
    fn of(graph: &'a Graph, id: Id, classes: &FxHashMap<*const u8, u64>) -> Self {
        let bits = |real: f64| if real.is_nan() { u64::MAX } else { (real + 0.0).to_bits() };
        match graph.value(id) {
            Value::Null => Self::Null,
            Value::Bool(value) => Self::Bool(value),
            Value::Integer(value) => Self::Integer(value),
            Value::Real(value) => Self::Real(bits(value)),
            Value::Date(date) => Self::Date(bits(date.0)),
            Value::String(text) => Self::String(text),
            Value::Data(_) if graph.opened(id).is_some() => Self::Archive,
            Value::Data(bytes) => Self::Data(bytes),
            Value::Uid(uid) => Self::Uid(uid),
            Value::Container(shape) => {
                let class = graph.class(id).filter(|_| shape == Shape::Object);
                Self::Container(shape, class.map(|class| classes[&class.as_ptr()]))
            }
        }
    }
}

/// A child's position in each graph, where it has one.
type Positions = [Option<usize>; 2];

#[derive(Clone, Copy)]
struct Pair {
    ids: [Id; 2],
    /// The pair that holds this one.
    via: Option<(usize, Positions)>,
}

struct Walk<'a> {
    sides: &'a [Side<'a>; 2],
    /// The containers that are alike so far, nearest first.
    pairs: Vec<Pair>,
    seen: FxHashSet<[Id; 2]>,
    found: Vec<Difference>,
    size: usize,
}

impl Walk<'_> {
    fn compare(&mut self, ids: [Id; 2], via: Option<(usize, Positions)>) -> Result<()> {
        let [old, new] = self.sides;
        if old.own[ids[0].index()] != new.own[ids[1].index()] {
            return self.report(ids.map(Some), via);
        }
        if old.graph.edges(ids[0]).len() + new.graph.edges(ids[1]).len() > 0 && self.seen.insert(ids) {
            self.pairs.push(Pair { ids, via });
        }
        Ok(())
    }

    fn children(&mut self, pair: usize, positions: Positions) -> Result<()> {
        let child =
            |side: usize| Some(self.sides[side].graph.edges(self.pairs[pair].ids[side])[positions[side]?].value);
        match [child(0), child(1)] {
            [Some(old), Some(new)] => self.compare([old, new], Some((pair, positions))),
            ids => self.report(ids, Some((pair, positions))),
        }
    }

    fn report(&mut self, ids: [Option<Id>; 2], via: Option<(usize, Positions)>) -> Result<()> {
        let side = usize::from(ids[1].is_some());
        let steps: Vec<_> =
            std::iter::successors(via, |&(pair, _)| self.pairs[pair].via).take(LONGEST_PATH + 1).collect();
        let mut path = String::from(if steps.len() > LONGEST_PATH {
            "…"
        } else if steps.is_empty() {
            "/"
        } else {
            ""
        });
        for &(pair, positions) in steps.iter().take(LONGEST_PATH).rev() {
            self.sides[side].graph.push_step(
                &mut path,
                self.pairs[pair].ids[side],
                positions[side].unwrap_or_default(),
            );
        }
        let [old, new] = [0, 1].map(|side| ids[side].map(|id| describe(self.sides[side].graph, id)));
        self.size += path.len() + [&old, &new].into_iter().flatten().map(String::len).sum::<usize>();
        self.found.push(Difference { path, old, new });
        self.sides[side].graph.check_output(self.size)
    }

    fn align(&self, [old_id, new_id]: [Id; 2]) -> Vec<Positions> {
        let [old, new] = self.sides;
        let near = || [old.prints(old_id, &old.near), new.prints(new_id, &new.near)];
        match old.graph.value(old_id) {
            Value::Container(Shape::Array) => align_lists(near()),
            Value::Container(shape @ (Shape::Set | Shape::Entries)) => {
                let far = [old.prints(old_id, &old.far), new.prints(new_id, &new.far)];
                // What is left are changed objects of one class, or changed values under one key.
                let last = |side: &Side, id| -> Vec<u64> {
                    let key = |entry| side.graph.children(entry).next().map_or(0, |key| side.near[key.index()]);
                    if shape == Shape::Set {
                        side.prints(id, &side.own)
                    } else {
                        side.graph.children(id).map(key).collect()
                    }
                };
                align_sets(&[far, near(), [last(old, old_id), last(new, new_id)]])
            }
            _ => {
                let keys =
                    |side: &Side, id| side.graph.edges(id).iter().map(|edge| side.names[edge.key.index()]).collect();
                let is_loose = |side: &Side, id, position: Option<usize>| {
                    position.is_some_and(|position| {
                        side.graph.name(side.graph.edges(id)[position].key) == Some(UNREFERENCED)
                    })
                };
                let mut aligned = align_sets(&[[keys(old, old_id), keys(new, new_id)]]);
                aligned.retain(|&[left, right]| !is_loose(old, old_id, left) && !is_loose(new, new_id, right));
                aligned
            }
        }
    }
}

/// Matches items with equal fingerprints, trying each kind of fingerprint on what the earlier ones left.
fn align_sets(fingerprints: &[[Vec<u64>; 2]]) -> Vec<Positions> {
    let [first_old, first_new] = &fingerprints[0];
    if first_old == first_new {
        return (0..first_old.len()).map(|position| [Some(position); 2]).collect();
    }
    let (mut partners, mut taken) = (vec![None; first_old.len()], vec![false; first_new.len()]);
    for [old, new] in fingerprints {
        let mut free = HashMap::<u64, VecDeque<usize>>::new();
        (0..new.len()).filter(|&at| !taken[at]).for_each(|at| free.entry(new[at]).or_default().push_back(at));
        for (partner, print) in partners.iter_mut().zip(old).filter(|(partner, _)| partner.is_none()) {
            *partner = free.get_mut(print).and_then(VecDeque::pop_front).inspect(|&at| taken[at] = true);
        }
    }
    let added = (0..taken.len()).filter(|&at| !taken[at]).map(|at| [None, Some(at)]);
    partners.into_iter().enumerate().map(|(at, partner)| [Some(at), partner]).chain(added).collect()
}

/// Pairs items in order. The longer list gives up items that the other has no more of, so that one insertion is one
/// difference.
fn align_lists(prints: [Vec<u64>; 2]) -> Vec<Positions> {
    let longer = usize::from(prints[1].len() > prints[0].len());
    let (long, short) = (&prints[longer], &prints[1 - longer]);
    let mut ahead = FxHashMap::<u64, usize>::default();
    long.iter().filter(|_| long.len() > short.len()).for_each(|&print| *ahead.entry(print).or_default() += 1);
    let mut paired = 0;
    let align = |(at, print): (usize, &u64)| {
        ahead.entry(*print).and_modify(|count| *count -= 1);
        let has_spare = long.len() - at > short.len() - paired;
        let comes_later = |wanted| wanted != print && ahead.get(wanted).is_some_and(|&count| count > 0);
        let partner = (!(has_spare && short.get(paired).is_none_or(comes_later))).then_some(paired);
        paired += usize::from(partner.is_some());
        if longer == 0 { [Some(at), partner] } else { [partner, Some(at)] }
    };
    long.iter().enumerate().map(align).collect()
}

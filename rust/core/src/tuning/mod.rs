//! Every number that steers the searches, and the tolerances that define their answers.
//!
//! A field of [`Tuning`] may change how soon an answer comes, and never whether it is right. The
//! tests hold the solver to that: they also run it with the values listed after `or`, which send
//! small instances down the paths meant for large ones. What a loop costs in [work](crate::work)
//! is a measurement and no choice, so it stands beside that loop.

mod beam;
mod bounds;
mod climates;
mod dated;
mod delays;
mod local;
mod lots;
mod schedule;
pub(crate) mod tolerance;

pub(crate) use climates::Climate;
use sscsync_runtime::Control;

/// Declares one topic's fields, each as `name: type = default` and perhaps `, or [other values]`.
/// The first other value is the one that suits tiny instances.
macro_rules! topic {
    ($(#[$about:meta])* $topic:ident {
        $($(#[$why:meta])+ $field:ident: $kind:ty = $default:expr $(, or [$($other:expr),+])?;)+
    }) => {
        $(#[$about])*
        #[derive(Clone, Debug)]
        pub(crate) struct $topic {
            $($(#[$why])+ pub $field: $kind,)+
        }

        impl $topic {
            pub const DEFAULT: Self = Self { $($field: $default,)+ };

            #[cfg(test)]
            pub fn picked(pick: &mut impl FnMut(usize) -> usize) -> Self {
                Self { $($field: {
                    let values = [$($($other,)+)? $default];
                    values[pick(values.len())]
                },)+ }
            }
        }
    };
}
use topic;

/// Gathers the topics.
macro_rules! tuning {
    ($($field:ident: $topic:ty,)+) => {
        /// The searches' numbers, by topic. It reaches them through the problem.
        #[derive(Clone, Debug)]
        pub(crate) struct Tuning {
            $(pub $field: $topic,)+
        }

        impl Tuning {
            pub const DEFAULT: Self = Self { $($field: <$topic>::DEFAULT,)+ };

            /// `pick` is told how many values a field has, and chooses one by its place.
            #[cfg(test)]
            pub fn picked(mut pick: impl FnMut(usize) -> usize) -> Self {
                Self { $($field: <$topic>::picked(&mut pick),)+ }
            }
        }
    };
}

tuning! {
    rounds: schedule::Rounds,
    minimiser: schedule::Minimiser,
    improving: schedule::Improving,
    limited: schedule::Limited,
    front: schedule::Front,
    listing: lots::Listing,
    nearby: lots::Nearby,
    floor: bounds::Floor,
    blending: bounds::Blending,
    relaxation: bounds::Relaxation,
    branching: bounds::Branching,
    boxes: bounds::Boxes,
    walks: bounds::Walks,
    labels: bounds::Labels,
    sieve: bounds::Sieve,
    annealing: local::Annealing,
    polishing: local::Polishing,
    resequencing: local::Resequencing,
    dated: dated::Dated,
    cooling: dated::Cooling,
    sketch: dated::Sketch,
    beam: beam::Beam,
    moves: dated::Moves,
    menus: beam::Menus,
    lineup: dated::Lineup,
    ascent: dated::Ascent,
    capacity: dated::Capacity,
    walks_in_time: dated::WalksInTime,
    hedging: delays::Hedging,
}

/// A fraction of some work: so many parts in so many. It is exact on every machine.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Share(pub u64, pub u64);

impl Share {
    pub fn of(self, work: u64) -> u64 {
        (work / self.1).saturating_mul(self.0)
    }

    /// This share of `work`, and a clock with this share of the time that is left.
    pub fn split(self, work: u64, control: &Control) -> (u64, Control) {
        (self.of(work), control.share_of_time(self.0 as f64 / self.1 as f64))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_value_of_each_field_is_its_default() {
        let last = Tuning::picked(|count| count - 1);
        assert_eq!(format!("{last:?}"), format!("{:?}", Tuning::DEFAULT));
    }
}

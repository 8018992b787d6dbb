//! Returned handles are compared by which earlier handle they equal, where a caller could rely on that.

use crate::proof::{agrees, reports};

/// No method tells one task from another, so only `==` can.
#[mica_fuzz::signature]
trait Plan: Default {
    type Task: Copy;
    fn task(&mut self) -> Self::Task;
    fn order(&mut self, before: Self::Task, after: Self::Task);
    fn latest(&self) -> Option<Self::Task>;
    #[mica(unordered)]
    fn waiting_for(&self, task: Self::Task) -> Vec<(Self::Task, bool)>;
}

/// Its tasks are numbered from `FIRST`.
#[derive(Default)]
struct Tasks<const BUGGY: bool, const FIRST: usize>(Vec<Vec<usize>>);

impl<const BUGGY: bool, const FIRST: usize> Plan for Tasks<BUGGY, FIRST> {
    type Task = usize;
    fn task(&mut self) -> usize {
        self.0.push(Vec::new());
        FIRST + self.0.len() - 1
    }
    fn order(&mut self, before: usize, after: usize) {
        let waiting = &mut self.0[before - FIRST];
        waiting.insert(if BUGGY { 0 } else { waiting.len() }, after);
    }
    fn latest(&self) -> Option<usize> {
        let last = self.0.len().checked_sub(1)?;
        let is_stuck = bug!(first_for_latest) || (bug!(among_many) && last >= 40);
        Some(if is_stuck { FIRST } else { FIRST + last })
    }
    fn waiting_for(&self, task: usize) -> Vec<(usize, bool)> {
        let shown = |&after: &usize| match after {
            _ if bug!(itself) => task,
            _ if bug!(made_up) => usize::MAX,
            _ => after,
        };
        self.0[task - FIRST].iter().map(|after| (shown(after), true)).collect()
    }
}

prove! {
    mica_fuzz::harness!(PlanExpr, Tasks<false, 0>, Tasks<true, 100>) => { itself: 5, made_up: 4, first_for_latest: 4, among_many: 43 }
}

#[test]
fn the_report_computes_the_identities() {
    reports(caught(), "first_for_latest", "[&task_1, &task_2].iter().rposition(|&held| *held == x)");
    reports(caught(), "first_for_latest", "returned Some(Some(1))");
    reports(caught(), "made_up", "returned {(None, true)}");
    reports(caught(), "among_many", "task_list_1");
}

#[mica_fuzz::signature]
trait Pool: Default {
    type Seat: Copy;
    fn seat(&mut self) -> Self::Seat;
    fn seat_two(&mut self) -> Vec<Self::Seat>;
    fn seat_unseen(&mut self);
    fn free_oldest(&mut self);
    fn newest(&self) -> Option<Self::Seat>;
    #[mica(unordered)]
    fn seats(&self) -> impl Iterator<Item = Self::Seat>;
}

const NEVER: u8 = 0;
const NEWEST_FIRST: u8 = 1;
const OLDEST_FIRST: u8 = 2;

/// `REUSE` says which freed seat is given out again. Each choice is correct.
#[derive(Default)]
struct Seats<const REUSE: u8> {
    taken: Vec<usize>,
    free: Vec<usize>,
}

impl<const REUSE: u8> Pool for Seats<REUSE> {
    type Seat = usize;
    fn seat(&mut self) -> usize {
        let seat = match REUSE {
            NEWEST_FIRST if !self.free.is_empty() => self.free.remove(self.free.len() - 1),
            OLDEST_FIRST if !self.free.is_empty() => self.free.remove(0),
            _ => self.taken.len() + self.free.len(),
        };
        self.taken.push(seat);
        seat
    }
    fn seat_two(&mut self) -> Vec<usize> {
        vec![self.seat(), self.seat()]
    }
    fn seat_unseen(&mut self) {
        self.seat();
    }
    fn free_oldest(&mut self) {
        if !self.taken.is_empty() {
            self.free.push(self.taken.remove(0));
        }
    }
    fn newest(&self) -> Option<usize> {
        self.taken.last().copied()
    }
    fn seats(&self) -> impl Iterator<Item = usize> {
        self.taken.iter().copied()
    }
}

#[test]
fn keys_may_be_reused_in_any_order_or_never() {
    agrees(mica_fuzz::harness!(PoolExpr, Seats<NEVER>, Seats<NEWEST_FIRST>));
    for harness in [
        mica_fuzz::harness!(PoolExpr, Seats<NEWEST_FIRST>, Seats<NEVER>),
        mica_fuzz::harness!(PoolExpr, Seats<NEWEST_FIRST>, Seats<OLDEST_FIRST>),
    ] {
        harness.max_size(20).seed(0).cases(1500).run().unwrap();
    }
}

#[mica_fuzz::signature]
trait Roll: Default {
    type Name;
    fn enrol(&mut self) -> Self::Name;
    #[mica(unordered)]
    fn names(&self) -> Vec<Self::Name>;
}

struct Nameless;

impl Roll for usize {
    type Name = Nameless;
    fn enrol(&mut self) -> Nameless {
        *self += 1;
        Nameless
    }
    fn names(&self) -> Vec<Nameless> {
        (0..*self).map(|_| Nameless).collect()
    }
}

#[test]
fn handles_without_equality_draw_a_warning() {
    let stats = mica_fuzz::harness!(RollExpr, usize, usize).max_size(20).seed(0).cases(50).run().unwrap();
    let [warning] = stats.warnings() else { panic!("{:?}", stats.warnings()) };
    assert!(
        warning.contains("`Roll::names` returns handles") && warning.contains("`PartialEq`"),
        "{warning}"
    );
}

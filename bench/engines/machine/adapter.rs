//! The two impls that proptest-state-machine asks for.
//!
//! The model runs beside the subject, and not as the reference state. That is the crate's fastest form: a
//! reference state is updated twice for each step, once to draw it and once to run it.

use std::marker::PhantomData;

use proptest::prelude::*;
use proptest_state_machine::{ReferenceStateMachine, StateMachineTest};

use crate::cases::transitions::Peer;

pub struct Machine<P>(PhantomData<P>);

impl<P: Peer> ReferenceStateMachine for Machine<P> {
    type State = ();
    type Transition = P::Op;

    fn init_state() -> BoxedStrategy<()> {
        Just(()).boxed()
    }

    fn transitions((): &()) -> BoxedStrategy<P::Op> {
        P::transitions()
    }

    fn apply((): (), _: &P::Op) {}
}

impl<P: Peer> StateMachineTest for Machine<P> {
    type SystemUnderTest = P;
    type Reference = Self;

    fn init_test((): &()) -> P {
        P::default()
    }

    fn apply(mut pair: P, (): &(), op: P::Op) -> P {
        P::APPLY(&mut pair, op);
        pair
    }
}

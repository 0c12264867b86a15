//! Runs the rewritten bodies of a program's functions.
//!
//! Rhai cannot be given a function as a tree. So it gets a stub for each, `fn serve() { __body 2 }`,
//! in which `__body` is a syntax of our own that evaluates the real one.

use super::host::with_host;
use super::limits::{HAS_STACK_ROOM, MAX_CALL_DEPTH};
use super::mistakes::Fallible;
use super::tree::Function;
use rhai::{Caches, Dynamic, Engine, EvalAltResult, EvalContext, Expr, GlobalRuntimeState, Scope};
use std::cell::RefCell;
use std::rc::Rc;

pub struct Body {
    pub tree: Expr,
    /// Those outside its loops and its large branches, which count their own.
    pub operations: u64,
    pub line: u32,
}

impl Body {
    /// Counts a call that is so deep among others.
    fn enter(&self, depth: usize) -> Fallible<()> {
        with_host(|host| {
            let (line, most) = (self.line, host.call.max_depth);
            if depth > most / 5 && HAS_STACK_ROOM.get().is_some_and(|has_room| !has_room()) {
                return host.abort(line, format!(
                    "Calls have gone {depth} deep, which is all that this browser has room for. Does this function call itself without end? To do it again later, schedule it with after."
                ));
            }
            if depth <= most {
                return host.spend(self.operations, line);
            }
            let why = if most < MAX_CALL_DEPTH {
                " for calls inside such deeply nested code (it is 200 otherwise)"
            } else {
                ""
            };
            host.abort(line, format!(
                "Calls have gone {most} deep, which is the limit{why}. Does this function call itself without end? To do it again later, schedule it with after."
            ))
        })
    }
}

pub struct Bodies {
    all: Rc<[Body]>,
    /// Kept from one event to the next, so that Rhai looks each native function up only once.
    state: RefCell<(GlobalRuntimeState, Caches)>,
}

pub fn register(engine: &mut Engine) {
    let _ = engine.register_custom_syntax(["__body", "$int$"], false, |context, inputs| {
        let bodies = context.tag().read_lock::<Rc<[Body]>>().map(|bodies| bodies.clone());
        match bodies.zip(inputs[0].get_literal_value::<i64>()) {
            Some((bodies, place)) => {
                let body = &bodies[place as usize];
                body.enter(context.call_level())?;
                context.eval_expression_tree(&(&body.tree).into())
            }
            None => Ok(Dynamic::UNIT),
        }
    });
}

fn stub((place, function): (usize, &Function)) -> String {
    let owner =
        function.this_type.as_ref().map(|name| format!("{:?}.", name.as_str())).unwrap_or_default();
    format!(
        "fn {owner}{}({}) {{ __body {place} }}\n",
        function.name,
        function.parameters.join(", ")
    )
}

impl Bodies {
    /// There is a body for each function. The first is the top level's.
    pub fn new(engine: &Engine, functions: &[Function], bodies: Vec<Body>) -> Bodies {
        let stubs: String = functions.iter().enumerate().skip(1).map(stub).collect();
        let (mut global, mut caches, all) =
            (engine.new_global_runtime_state(), Caches::new(), Rc::<[Body]>::from(bodies));
        global.lib.extend(engine.compile(stubs).map(|stubs| stubs.shared_lib().clone()));
        global.tag = Dynamic::from(all.clone());
        caches.push_fn_resolution_cache();
        Bodies { all, state: RefCell::new((global, caches)) }
    }

    /// The variables that the body declares stay in the scope.
    pub fn run(&self, engine: &Engine, place: usize, scope: &mut Scope) -> Fallible<()> {
        self.all[place].enter(0)?;
        let (global, caches) = &mut *self.state.borrow_mut();
        let mut context = EvalContext::new(engine, global, caches, scope, None);
        #[expect(deprecated, reason = "Rhai marks it so only because it may change")]
        let outcome = context.eval_expression_tree_raw(&(&self.all[place].tree).into(), false);
        match outcome {
            Err(error) if !matches!(*error, EvalAltResult::Return(..)) => Err(error),
            _ => Ok(()),
        }
    }
}

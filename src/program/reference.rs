//! Every name that a program may call. The editor's help and the checks both read this.

/// One of Tickscope's own calls.
pub struct Call {
    /// With its parameters. `…` stands for up to six arguments for a routine.
    pub form: &'static str,
    pub help: &'static str,
}

pub const MAX_ARGUMENTS: usize = 6;

macro_rules! calls {
    ($($form:literal => $help:literal,)+) => { &[$(Call { form: $form, help: $help }),+] };
}

pub const CALLS: &[Call] = calls! {
    "now()" => "The clock, in the model's unit",
    "after(delay, routine, …)" => "Schedules a routine so much later, and gives a handle",
    "at(time, routine, …)" => "Schedules a routine for that time, and gives a handle",
    "schedule(time, priority, routine, …)" => "Like at; at one time, the smaller priority is first",
    "cancel(handle)" => "Takes an event out of the set; true if it was still pending",
    "time_of(handle)" => "When an event is due, or () if it is not pending",
    "stop()" => "Ends the run after this routine",
    "observe(name, value)" => "Records one observation, such as a wait",
    "mean(name)" => "The mean of those observations, or of that variable over time",
    "deviation(name)" => "The standard deviation of those observations",
    "count(name)" => "How many observations have that name",
    "unit(name)" => "Labels the clock: ms, s, min, h, day, week or month",
    "resolution(step)" => "Rounds every event's time to a multiple of this",
    "stream(name)" => "Random numbers of their own, as in stream(\"gaps\").exponential(2)",
    "print(text)" => "Writes a line to Output",
    "fixed(number, decimals)" => "A number as text, with so many decimals",
};

/// These may also be called on a stream.
pub const DRAWS: &[Call] = calls! {
    "uniform(a, b)" => "Draws a number between a and b",
    "integer(a, b)" => "Draws a whole number from a to b, both included",
    "exponential(mean)" => "Draws an exponential number with this mean",
    "erlang(k, mean)" => "Draws a sum of k exponential stages, with this mean in all",
    "gamma(shape, scale)" => "Draws a gamma number, whose mean is shape × scale",
    "weibull(shape, scale)" => "Draws a Weibull number, such as a lifetime",
    "normal(mean, deviation)" => "Draws from the bell curve; it can be negative",
    "lognormal(mean, deviation)" => "Draws a positive, skewed number with this mean and deviation",
    "triangular(low, mode, high)" => "Draws a number from low to high, most often near mode",
    "poisson(mean)" => "Draws a count with this mean",
    "chance(p)" => "Draws true with probability p, and else false",
    "table(values, probabilities)" => "Draws one of the values, by its probability",
};

/// The most used of Rhai's own, for the editor's help.
pub const METHODS: &[Call] = calls! {
    "push(value)" => "Adds a value at the back of an array",
    "shift()" => "Takes the first value out of an array",
    "pop()" => "Takes the last value out of an array",
    "len()" => "How many values an array holds",
    "is_empty()" => "Whether an array holds nothing",
    "insert(place, value)" => "Puts a value in at that place, counted from 0",
    "remove(place)" => "Takes the value at that place out of an array",
    "contains(value)" => "Whether an array holds that value",
    "index_of(value)" => "The place of a value in an array, or -1",
    "sort()" => "Puts an array in rising order",
    "clear()" => "Empties an array",
    "to_int()" => "A number without its fraction",
};

pub const MATHS: &[Call] = calls! {
    "min(a, b)" => "The smaller of two numbers",
    "max(a, b)" => "The larger of two numbers",
    "abs(x)" => "A number without its sign",
    "sqrt(x)" => "The square root",
    "ln(x)" => "The natural logarithm",
    "exp(x)" => "e to this power",
    "floor(x)" => "Rounds down",
    "ceiling(x)" => "Rounds up",
    "round(x)" => "Rounds to the nearest whole number",
};

/// The rest of Rhai's library that is within reach, in three lists by what a call does.
const GIVING_NUMBERS: &str = "abs sign min max sqrt exp ln log sin cos tan asin acos atan sinh cosh \
    tanh asinh acosh atanh hypot floor ceiling round int fraction to_int to_float to_radians \
    to_degrees PI E is_nan is_finite is_infinite is_zero is_odd is_even parse_int parse_float len \
    bytes is_empty contains index_of starts_with ends_with some all start end is_inclusive is_exclusive";
const CHANGING: &str = "push append insert pad pop shift remove clear truncate chop reverse splice \
    sort sort_by sort_desc dedup drain retain set mixin fill_with trim crop replace \
    make_upper make_lower";
const OTHERS: &str = "get extract split for_each map filter find find_map reduce reduce_rev zip order order_by \
    order_desc keys values to_json range chars to_chars sub_string split_rev to_upper to_lower \
    to_string to_debug to_hex to_octal to_binary type_of debug call curry name is_def_var is_def_fn";

impl Call {
    pub fn name(&self) -> &'static str {
        self.form.split('(').next().unwrap_or_default()
    }

    /// How many arguments it takes.
    pub fn arity(&self) -> std::ops::RangeInclusive<usize> {
        let written = if self.form.ends_with("()") { 0 } else { self.form.split(',').count() };
        if self.form.contains('…') {
            written - 1..=written - 1 + MAX_ARGUMENTS
        } else {
            written..=written
        }
    }
}

pub fn own_call(name: &str) -> Option<&'static Call> {
    CALLS.iter().chain(DRAWS).find(|call| call.name() == name)
}

pub fn is_draw(name: &str) -> bool {
    DRAWS.iter().any(|call| call.name() == name)
}

/// Which of a scheduling call's arguments is the routine.
pub fn routine_place(name: &str) -> Option<usize> {
    match name {
        "after" | "at" => Some(1),
        "schedule" => Some(2),
        _ => None,
    }
}

pub fn library() -> impl Iterator<Item = &'static str> + Clone {
    [GIVING_NUMBERS, CHANGING, OTHERS].into_iter().flat_map(|names| names.split(' '))
}

/// Whether it may change its first argument.
pub fn is_changing(name: &str) -> bool {
    CHANGING.split(' ').any(|it| it == name)
}

/// Whether what it gives is small, whatever it is given.
pub fn gives_scalar(name: &str) -> bool {
    let is_library =
        GIVING_NUMBERS.split(' ').any(|it| it == name) && !matches!(name, "min" | "max");
    is_library || name == "push" || (own_call(name).is_some() && !matches!(name, "table" | "fixed"))
}

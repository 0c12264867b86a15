//! A press, a drag or a pinch on the canvas.

use super::camera::Point;

#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    Background,
    Node(usize),
    Link(usize),
    Packet(u64),
    /// Of a network of queues.
    Route(usize, usize),
    Exit,
}

#[derive(Default)]
pub struct Gesture {
    /// Each pointer that is down, and where in the window it is.
    pub pointers: Vec<(i32, Point)>,
    /// What was pressed, and where in the window.
    pub press: Option<(Subject, Point)>,
    pub has_moved: bool,
    /// A node that is being dragged, and how far it has come.
    pub drag: Option<(usize, Point)>,
    /// Where on the plane the pointer is, while a line is being drawn to it.
    pub reach: Option<Point>,
}

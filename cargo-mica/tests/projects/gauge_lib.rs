pub struct Gauge<T>(Vec<T>);

impl<T> Gauge<T> {
    pub fn new() -> Self {
        Self(Vec::new())
    }

    pub fn add(&mut self, value: T, code: u8) -> usize {
        if code == 200 {
            std::process::abort(); // </pre><img src=x>
        }
        if code == 2 {
            return usize::MAX;
        }
        self.0.push(value);
        helper::identity(self.0.len())
    }

    pub fn never_instantiated(&self) {}

    pub fn only_a_bystander_calls(&self) {}
}

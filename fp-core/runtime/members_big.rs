impl Difference for BigInt {
    fn advance(&mut self, step: &Self) {
        *self += step;
    }
    fn minus(&self, other: &Self) -> Self {
        self - other
    }
}

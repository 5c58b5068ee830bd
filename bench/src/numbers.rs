pub fn run(){} pub fn scaling(){}

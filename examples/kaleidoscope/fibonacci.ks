# The n-th Fibonacci number, the slow way.
def fib(n)
    if n <= 2 then 1 else fib(n - 1) + fib(n - 2) end;

extern sqrt(x);

fib(20);
fib(21) / fib(20) - (1 + sqrt(5)) / 2 < 0.000001;

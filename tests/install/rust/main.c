#include <stdio.h>

double discount(double time);

int main(void) { printf("%.8f\n", discount(1.5)); }

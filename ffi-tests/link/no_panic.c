// The test names the functions to keep on the command line.
int main(void) { return 0; }

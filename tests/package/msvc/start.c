#include <stdlib.h>

int main(void);
void start(void);

void start(void) {
    exit(main());
}

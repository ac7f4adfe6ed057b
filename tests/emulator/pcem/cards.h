/* Stands in for the parts of PCem's and 86Box's video cards that wiring.c uses. */
#ifndef STAND_IN_CARDS_H
#define STAND_IN_CARDS_H

#include <stdint.h>

typedef struct svga_t {
    unsigned monitor;
} svga_t;

/* A Voodoo draws while bit 0 of fbiInit0 is set, whatever the SVGA has been told. */
typedef struct {
    uint32_t fbiInit0;
    svga_t *svga;
} voodoo_t;

/* In wiring.c. */
void on_hard_reset(void);
void on_new_voodoo(voodoo_t *voodoo);
void on_write_of_fbiInit0(voodoo_t *voodoo, uint32_t value);
void on_chipset_reset(void);

#endif

/* Stands in for the parts of PCem's and 86Box's video cards that wiring.c uses. */
#ifndef STAND_IN_CARDS_H
#define STAND_IN_CARDS_H

#include <stdint.h>

typedef struct svga_t svga_t;
/* Null if the machine's card is not an SVGA. */
svga_t *svga_get_pri(void);
void svga_set_override(svga_t *svga, int overridden);

/* A Voodoo draws while bit 0 of this register is set, whatever the SVGA has been told. */
typedef struct {
    uint32_t fbiInit0;
} voodoo_t;

/* One card, or two that share a picture. */
typedef struct {
    voodoo_t *voodoos[2];
    int nr_cards;
} voodoo_set_t;

/* In wiring.c. */
void screen_start(void);
void voodoo_claim(voodoo_set_t *set);
void voodoo_switch_off(void *cards);

#endif

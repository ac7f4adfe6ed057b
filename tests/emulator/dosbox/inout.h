#include "dosbox.h"

// Random sequences of creates, moves, saves, restores and inits with vidarb.hpp's owners.
// The model numbers each thing, and keeps it in a second arbiter through the C functions. An owner
// must answer as its own thing does there, and be stale while that thing is gone.
#include <map>
#include <random>
#include <utility>
#include <vector>

#include <vidarb.hpp>

#include "check.h"

using namespace vidarb;

enum { SEEDS = 2000, STEPS = 100, OWNERS = 3, ADAPTERS = 2 };

struct Thing {
    uint32_t handle, model_handle;
};
using Things = std::map<unsigned, Thing>;

struct Snapshot {
    unsigned char bytes[VIDARB_SNAPSHOT_SIZE], model_bytes[VIDARB_SNAPSHOT_SIZE];
    size_t length, model_length;
    Things things;
};

template <class Owner> struct Holder {
    Owner owner;
    // The number of its thing, or 0.
    unsigned thing = 0;
};

class Run {
public:
    explicit Run(unsigned seed) : random(seed) { init(); }

    // Returns what is wrong, or null.
    const char *play() {
        const char *fault = nullptr;
        for (int step = 0; step < STEPS && !fault; step++) {
            take_step();
            fault = compare();
        }
        return fault;
    }

private:
    uint32_t pick(size_t choices) { return uint32_t(random() % choices); }

    // The handle in the model of a thing that exists now, or 0.
    uint32_t in_model(unsigned thing) {
        const uint32_t handle = things.count(thing) ? things[thing].model_handle : 0;
        vidarb_object_info info = {};
        info.size = sizeof info;
        const bool exists = vidarb_get_object_info(&model, handle, &info) == VIDARB_OK ||
                            vidarb_frame(&model, handle) >= 0;
        return exists ? handle : 0;
    }

    // The holder's owner has just been given this thing, and has destroyed any other that it had.
    template <class Owner> void give(Holder<Owner> &holder, unsigned thing) {
        const uint32_t old = holder.thing == thing ? 0 : in_model(holder.thing);
        if (old && vidarb_destroy_device(&model, old) != VIDARB_OK)
            CHECK(vidarb_destroy_object(&model, old) == VIDARB_OK);
        holder.thing = thing;
    }

    template <class Owner> void record(Holder<Owner> &holder, uint32_t model_handle) {
        things[++newest] = Thing{holder.owner.handle(), model_handle};
        give(holder, newest);
    }

    template <class Owner> void change_hands(Holder<Owner> &to, Holder<Owner> &from) {
        const uint32_t how = pick(3);
        if (how == 0) {
            to.owner.destroy();
            give(to, 0);
        } else if (how == 1 && &to != &from) {
            to.owner = std::move(from.owner);
            give(to, from.thing);
            from.thing = 0;
        } else if (in_model(from.thing)) {
            to.owner = Owner(arbiter, things[from.thing].handle);
            give(to, from.thing);
        }
    }

    void create_object(Holder<Object> &object) {
        const uint32_t api = pick(2) ? VIDARB_API_D3D9 : VIDARB_API_D3D9EX, quirks = pick(8);
        uint32_t handle = 0;
        const Result due = Result(vidarb_create_object(&model, api, quirks, &handle));
        CHECK(arbiter.create_object(Api(api), Quirks(quirks), object.owner) == due);
        if (due == Result::Ok)
            record(object, handle);
    }

    void create_device(Holder<Object> &object, Holder<Device> &device) {
        const uint32_t adapter = pick(ADAPTERS), window = 1 + pick(2), mode = pick(2);
        uint32_t handle = 0;
        const Result due = Result(
            vidarb_create_device(&model, in_model(object.thing), adapter, window, mode, &handle));
        const Result result = object.owner.create_device(adapter, window, Mode(mode), device.owner);
        CHECK(in_model(object.thing) ? result == due : result != Result::Ok);
        if (result == Result::Ok)
            record(device, handle);
    }

    void init() {
        CHECK(arbiter.init(ADAPTERS) == Result::Ok && vidarb_init(&model, ADAPTERS) == VIDARB_OK);
        things.clear();
    }

    void save() {
        Snapshot to = {};
        CHECK(arbiter.save(to.bytes, sizeof to.bytes, to.length) == Result::Ok);
        CHECK(vidarb_save(&model, to.model_bytes, sizeof to.bytes, &to.model_length) == VIDARB_OK);
        to.things = things;
        snapshots.push_back(to);
    }

    void restore(const Snapshot &from) {
        CHECK(arbiter.restore(from.bytes, from.length) == Result::Ok);
        CHECK(vidarb_restore(&model, from.model_bytes, from.model_length) == VIDARB_OK);
        things = from.things;
    }

    void take_step() {
        Holder<Object> &object = objects[pick(OWNERS)];
        Holder<Device> &device = devices[pick(OWNERS)];
        const uint32_t step = pick(20), window = 1 + pick(2);
        if (step < 3)
            create_object(object);
        else if (step < 9)
            create_device(object, device);
        else if (step < 10)
            change_hands(object, objects[pick(OWNERS)]);
        else if (step < 12)
            change_hands(device, devices[pick(OWNERS)]);
        else if (step < 13)
            CHECK(arbiter.activate(window) == Result(vidarb_activate(&model, window)));
        else if (step < 14)
            init();
        else if (step < 15)
            CHECK(arbiter.restore("VARB", 4) != Result::Ok && arbiter.init(99) != Result::Ok);
        else if (step < 17)
            save();
        else if (!snapshots.empty())
            restore(snapshots[pick(snapshots.size())]);
    }

    const char *judge(unsigned thing, Result answer) {
        if (!thing || (answer == Result::Stale) == !in_model(thing))
            return nullptr;
        return in_model(thing) ? "an owner has lost its thing" : "an owner has another's thing";
    }

    const char *compare() {
        for (const Holder<Object> &object : objects)
            if (const char *fault = judge(object.thing, object.owner.check_create(0, 1, Mode())))
                return fault;
        for (const Holder<Device> &device : devices)
            if (const char *fault = judge(device.thing, device.owner.frame()))
                return fault;
        // Things with no owner count too, and passing over a handle must disturb none of them.
        size_t count = 0;
        for (const auto &entry : things) {
            const uint32_t handle = in_model(entry.first);
            count += handle != 0;
            if (handle &&
                vidarb_frame(&model, handle) != vidarb_frame(arbiter.get(), entry.second.handle))
                return "a device is in the wrong state";
        }
        const bool same = count == arbiter.objects().size() + arbiter.devices().size();
        return same ? nullptr : "the wrong things exist";
    }

    std::mt19937 random;
    Arbiter arbiter;
    vidarb_arbiter model;
    Things things;
    unsigned newest = 0;
    std::vector<Snapshot> snapshots;
    Holder<Object> objects[OWNERS];
    Holder<Device> devices[OWNERS];
};

int main() {
    const char *const chosen = getenv("VIDARB_SEED");
    const unsigned first = chosen && *chosen ? unsigned(strtoul(chosen, nullptr, 10)) : 1;
    unsigned failures = 0;
    printf("owners: the first seed is %u\n", first);
    for (unsigned seed = first; seed != first + SEEDS; seed++)
        if (const char *fault = Run(seed).play())
            if (failures++ == 0)
                printf("seed %u: %s\n", seed, fault);
    printf("owners: %u of %d seeds failed\n", failures, SEEDS);
    return failures != 0;
}

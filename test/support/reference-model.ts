// The model's rules, done the slow and obvious way: real use bits, a real queue, a scan for every
// decision. It shares only the random number generator with src/.
import { seededRandom } from '../../src/support/random.js';

const inRanges = (ranges, page) => ranges.some(([first, last]) => page >= first && page <= last);

/** The frames or the TLB. A slot is null or { page, used }. */
class Level {
  hand = 0;
  queue = [];

  constructor(size, policy, random) {
    Object.assign(this, { slots: new Array(size).fill(null), policy, random });
  }

  find(page) {
    return this.slots.find((slot) => slot?.page === page);
  }

  remove(page) {
    this.slots = this.slots.map((slot) => (slot?.page === page ? null : slot));
    this.queue = this.queue.filter((each) => each !== page);
  }

  insert(page) {
    this.slots[this.slots.indexOf(null)] = { page, used: this.policy !== 'clock-cold' };
    this.queue.push(page);
  }

  victim(isLocked) {
    const open = this.slots.filter((slot) => !isLocked(slot.page));
    const least = (key) => open.reduce((a, b) => (key(b.page) < key(a.page) ? b : a)).page;
    if (this.policy === 'fifo') return this.queue.find((page) => !isLocked(page));
    if (this.policy === 'lru') return least((page) => page.lastUse);
    if (this.policy === 'opt') return least((page) => -(page.future.at(-1) ?? Infinity));
    while (this.policy === 'random') {
      const { page } = this.slots[this.random(this.slots.length)];
      if (!isLocked(page)) return page;
    }
    const lap = (isVictim, clears) => {
      for (let step = 0; step < this.slots.length; step++) {
        const slot = this.slots[this.hand];
        this.hand = (this.hand + 1) % this.slots.length;
        if (isLocked(slot.page)) continue;
        if (isVictim(slot)) return slot.page;
        if (clears) slot.used = false;
      }
    };
    for (;;) {
      const page =
        this.policy === 'e2ndchance'
          ? (lap((slot) => !slot.used && !slot.page.dirty, false) ??
            lap((slot) => !slot.used && slot.page.dirty, true))
          : lap((slot) => !slot.used, true);
      if (page) return page;
    }
  }
}

/** Gives each step its pages as objects, and each page the list of its references, last first. */
function resolve(scenario) {
  const processes = new Map();
  const regions = new Map();
  let running = null;
  const close = (process, name) => {
    const region = regions.get(name);
    process.mapped.delete(name);
    if (--region.users === 0) regions.delete(name);
    return {
      unmapped: process === running ? region.pages : [],
      freed: region.users === 0 ? region.pages : [],
      slots: region.users === 0 ? region.pages.length : 0,
    };
  };
  let now = 0;
  const steps = scenario.flatMap((step) => {
    const process = processes.get(step.pid);
    if (step.type === 'exec') {
      const pages = Array.from({ length: step.pages }, (_, number) => ({
        isCode: inRanges(step.code, number),
        inFile: [step.code, step.readonly, step.data].some((ranges) => inRanges(ranges, number)),
        isReadOnly: inRanges(step.readonly, number),
        future: [],
      }));
      const demand = {
        slots: pages.filter((page) => !page.isReadOnly).length,
        code: pages.filter((page) => page.isCode),
      };
      processes.set(step.pid, { pages, demand, mapped: new Map() });
      return { admits: demand };
    }
    if (step.type === 'switch') {
      const flushes = running !== process;
      running = process;
      return { flushes };
    }
    if (step.type === 'open') {
      if (!regions.has(step.name))
        regions.set(step.name, {
          users: 0,
          pages: Array.from({ length: step.pages }, () => ({ future: [] })),
        });
      process.mapped.set(step.name, step.at);
      return regions.get(step.name).users++ === 0
        ? { admits: { slots: step.pages, code: [] } }
        : [];
    }
    if (step.type === 'close') return close(process, step.name);
    if (step.type === 'exit') {
      const closes = [...process.mapped.keys()].map((name) => close(process, name));
      return [...closes, { unmapped: [], freed: process.pages, slots: process.demand.slots }];
    }
    const shared = [...running.mapped].map(([name, at]) => regions.get(name).pages[step.page - at]);
    const page = running.pages[step.page] ?? shared.find(Boolean);
    page.future.push(++now);
    return {
      page,
      isWrite: step.kind === 1 || step.kind === 3,
      isKernel: step.kind === 2 || step.kind === 3,
    };
  });
  for (const page of new Set(steps.map((step) => step.page))) page?.future.reverse();
  return steps;
}

/** The counters of a scenario under a configuration, or 'infeasible'. */
export function model(
  scenario,
  {
    policy,
    tlbPolicy = policy,
    tlb: entries,
    frames,
    lockcode = false,
    swapPages = 'unlimited',
    seed = 1,
  },
) {
  // biome-ignore format: one line
  const c = { references: 0, tlbFaults: 0, tlbDataFaults: 0, pageFaults: 0, dataFaults: 0, pageIns: 0, pageOuts: 0, dataPageOuts: 0, dirtyPageOuts: 0, dirtyPageIns: 0, pagingTicks: 0 };
  const memory = new Level(frames, policy, seededRandom(seed, 'frames'));
  const tlb = new Level(entries, tlbPolicy, seededRandom(seed, 'tlb'));
  const swap = [];
  let [reserved, codePages, waited, track] = [0, 0, 0, 0];

  const transfer = (sector) => {
    const start = c.references + waited;
    let time = start + 500 * Math.abs(Math.floor(sector / 32) - track);
    track = Math.floor(sector / 32);
    if (time % 500 !== 0) time += 500 - (time % 500);
    while ((time / 500) % 32 !== sector % 32) time += 500;
    waited += time + 500 - start;
  };
  const load = (page) => {
    if (!memory.slots.includes(null)) {
      const victim = memory.victim((each) => lockcode !== false && each.isCode);
      c.pageOuts++;
      if (!victim.isCode) c.dataPageOuts++;
      if (victim.dirty) {
        c.dirtyPageOuts++;
        if (!swap.includes(victim))
          swap[swap.includes(null) ? swap.indexOf(null) : swap.length] = victim;
        transfer(swap.indexOf(victim));
      }
      memory.remove(victim);
      tlb.remove(victim);
    }
    c.pageIns++;
    if (swap.includes(page)) {
      c.dirtyPageIns++;
      transfer(swap.indexOf(page));
    } else if (page.inFile) waited += 8500;
    page.dirty = false;
    memory.insert(page);
  };
  const reference = ({ page, isWrite, isKernel }) => {
    c.references++;
    const [frame, entry] = [memory.find(page), tlb.find(page)];
    const missesTlb = entries > 0 && !isKernel && !entry;
    if (missesTlb) {
      c.tlbFaults++;
      if (!page.isCode) c.tlbDataFaults++;
    }
    if (missesTlb || (entries === 0 && !isKernel && !frame)) c.pagingTicks += 10;
    if (!frame) {
      c.pageFaults++;
      if (!page.isCode) c.dataFaults++;
      load(page);
    }
    if (missesTlb) {
      if (!tlb.slots.includes(null)) tlb.remove(tlb.victim(() => false));
      tlb.insert(page);
    }
    for (const slot of [frame, entry]) if (slot) slot.used = true;
    page.dirty ||= isWrite;
    page.lastUse = page.future.pop();
  };

  for (const step of resolve(scenario)) {
    if (step.page) reference(step);
    if (step.flushes) for (const page of tlb.queue) tlb.remove(page);
    if (step.admits) {
      reserved += step.admits.slots;
      codePages += step.admits.code.length;
      if (
        (swapPages !== 'unlimited' && reserved > swapPages) ||
        (lockcode !== false && codePages >= frames)
      )
        return 'infeasible';
      if (lockcode === true) step.admits.code.forEach(load);
    }
    if (step.freed) {
      for (const page of [...step.unmapped, ...step.freed]) tlb.remove(page);
      for (const page of step.freed) {
        memory.remove(page);
        if (swap.includes(page)) swap[swap.indexOf(page)] = null;
        if (page.isCode) codePages--;
      }
      reserved -= step.slots;
    }
  }
  return { ...c, pagingTicks: c.pagingTicks + waited };
}

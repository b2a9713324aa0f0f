<!-- @component Makes a link without leaving the list. It starts with the tag and the domain that the list shows. -->
<script lang="ts">
  import { page } from '$app/state';
  import { tick, untrack } from 'svelte';
  import { enhance } from '$app/forms';
  import { fieldAtFault } from '$lib/domain/links/link-fields';
  import type { ListAnswer, ListPage } from '$lib/domain/links/list-page';
  import ErrorText from '../../forms/ErrorText.svelte';
  import FormKey from '../../forms/FormKey.svelte';
  import SelectOption from '../../forms/SelectOption.svelte';
  import TextOption from '../../forms/TextOption.svelte';
  import type { Browsing } from './browsing.svelte';
  import { inPlace, instead } from './in-place';

  interface Props {
    list: ListPage;
    browse: Browsing;
    refused: ListAnswer['creating'];
    onAnswer(answer: ListAnswer): void;
    onCancel?(): void;
  }

  let { list, browse, refused, onAnswer, onCancel }: Props = $props();

  const { hosts, view, domains } = untrack(() => list);
  // The main host is the default, which a link does not name.
  const valueOf = (host: string): string => (host === domains[0] ? '' : host);
  const domain = valueOf(hosts.find((host) => host === view.domain) ?? hosts[0] ?? '');
  let fields = $state(
    untrack(() => refused?.fields) ?? { url: '', customAlias: '', title: '', domain, tags: view.tag ?? '' },
  );
  let form: HTMLFormElement;

  const failure = $derived(refused?.failure);
  const hasControl = $derived(
    ['url', 'customAlias', 'title', 'tags', hosts.length > 1 && 'domain'].includes(
      fieldAtFault(failure, fields) ?? '',
    ),
  );

  $effect(() => {
    const control = failure ? '[aria-invalid]' : '[name=url]';
    void tick().then(() => form?.querySelector<HTMLElement>(control)?.focus());
  });
</script>

<!-- svelte-ignore a11y_no_noninteractive_element_interactions -->
<form
  bind:this={form}
  method="POST"
  action={browse.action('create')}
  use:enhance={inPlace(onAnswer)}
  onkeydown={({ key }) => key === 'Escape' && onCancel?.()}
  aria-label="New link"
  class="card mb-6 grid grid-cols-1 gap-4 p-4"
>
  <FormKey />
  <TextOption
    name="url"
    label="Destination"
    placeholder="Paste a long URL"
    inputmode="url"
    required
    autofocus={!failure}
    bind:fields
    {failure}
  />
  <div class="grid grid-cols-1 gap-4 sm:auto-cols-fr sm:grid-flow-col sm:grid-cols-none">
    {#if hosts.length > 1}
      <SelectOption
        name="domain"
        label="Domain"
        choices={hosts.map((host) => [valueOf(host), page.data.spelledHosts?.[host] ?? host])}
        bind:fields
        {failure}
      />
    {:else}
      <input type="hidden" name="domain" value={domain} />
    {/if}
    <TextOption name="customAlias" label="Alias" placeholder="Random" bind:fields {failure} />
    <TextOption name="title" label="Title" bind:fields {failure} />
    <TextOption
      name="tags"
      label="Tags"
      placeholder="print, spring"
      list="known-tags"
      bind:fields
      {failure}
    />
  </div>
  {#if failure && !hasControl}<ErrorText message={failure.message} />{/if}
  <div class="flex justify-end gap-2">
    {#if onCancel}<a href={browse.href(list.view)} onclick={instead(onCancel)} class="btn">Cancel</a>{/if}
    <button class="btn btn-primary">Create link</button>
  </div>
</form>
